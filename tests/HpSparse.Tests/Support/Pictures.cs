using HpSparse.Reference;

namespace HpSparse.Tests.Support;

/// <summary>Signals that are not sparse themselves.</summary>
internal static class Pictures
{
    /// <summary>Flat discs on a flat ground.</summary>
    public static double[] Discs(int height, int width) => Draw(height, width, (y, x) =>
        Disc(y, x, 0.5, 0.5, 0.42) + (0.6 * Disc(y, x, 0.4, 0.35, 0.15)) - (0.4 * Disc(y, x, 0.65, 0.6, 0.1)));

    /// <summary>The same with slopes and a fine texture, which no frame describes exactly.</summary>
    public static double[] Scene(int height, int width) =>
    [
        .. Discs(height, width)
        .Zip(Draw(height, width, (y, x) => 0.3 * Math.Sin((5 * x) + (3 * y * y))), new Random(1).Gaussians(height * width))
            .Select(parts => parts.First + parts.Second + (0.01 * parts.Third)),
    ];

    public static double[] Tones(int length) =>
        [.. Enumerable.Range(0, length).Select(t => Math.Cos((0.31 * t) + 1) + (0.7 * Math.Cos(1.13 * t)) + (0.5 * Math.Sin(0.77 * t)))];

    public static bool[] Mask(int length, double share, int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() < share)];
    }

    /// <summary>Whole columns of k-space: those in the middle, and a fifth of the others.</summary>
    public static bool[] Lines(int height, int width)
    {
        bool[] drawn = Mask(width, 0.2);
        return [.. Enumerable.Range(0, height * width).Select(i => drawn[i % width] || Math.Abs((i % width) - (width / 2)) < 5)];
    }

    /// <summary>Sums along parallel rays, each pixel shared between two of them.</summary>
    public static SparseMatrix<T> Views<T>(int side, int views)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (int Row, int Column, double Weight)[] entries =
        [
            .. from view in Enumerable.Range(0, views)
               from pixel in Enumerable.Range(0, side * side)
               let at = side + (((pixel / side) - (side / 2.0)) * double.CosPi((double)view / views))
                   + (((pixel % side) - (side / 2.0)) * double.SinPi((double)view / views))
               from ray in Enumerable.Range((int)at, 2)
               select ((2 * side * view) + ray, pixel, 1 - Math.Abs(at - ray)),
        ];
        return new(
            2 * side * views,
            side * side,
            [.. entries.Select(entry => entry.Row)],
            [.. entries.Select(entry => entry.Column)],
            [.. entries.Select(entry => T.CreateTruncating(entry.Weight))]);
    }

    private static double Disc(double y, double x, double top, double left, double radius) =>
        double.Hypot(y - top, x - left) < radius ? 1 : 0;

    private static double[] Draw(int height, int width, Func<double, double, double> shade) =>
        [.. Plain.Build(height, width, (i, j) => shade((double)i / height, (double)j / width)).SelectMany(row => row)];
}
