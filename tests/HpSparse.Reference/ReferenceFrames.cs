namespace HpSparse.Reference;

/// <summary>Shrinkage in the undecimated frames of a picture that is mirrored at its edges, with every band a whole picture.</summary>
public static class ReferenceFrames
{
    private const int Margin = 12;

    private static readonly double[][] HaarTaps = [[0.5, 0.5], [0.5, -0.5]];

    private static readonly double[][] CosineTaps =
        [[1.0 / 3, 1.0 / 3, 1.0 / 3], [1 / Math.Sqrt(6), 0, -1 / Math.Sqrt(6)], [1 / Math.Sqrt(18), -2 / Math.Sqrt(18), 1 / Math.Sqrt(18)]];

    public static double[][] Haar(double[][] x, double level) =>
        Mirrored(x, padded => Shrink(padded, HaarTaps, [1, 2, 4], level / 4, (bands, noise) =>
        [.. bands.Select(band => Map(band, Power(band, 2), (value, power) => value * (1 - (1 / Math.Max(1, (power / noise) - 0.3)))))]));

    public static double[][] Cosines(double[][] x, double level) =>
        Mirrored(x, padded => Shrink(padded, CosineTaps, [1, 3], level / 9, (bands, noise) =>
        [.. bands.Select(band => Map(band, Power(band, 1), (value, power) => value * power / (power + noise)))]));

    public static double[][] Variation(double[][] x, double level) =>
        Mirrored(x, padded => Shrink(padded, HaarTaps, [1], level, (bands, _) =>
    {
        double[][] lengths = Plain.Build(padded.Length, padded[0].Length, (i, j) => Plain.Norm([.. bands.Select(band => band[i][j])]));
        return [.. bands.Select(
            band => Map(band, lengths, (value, length) => value * (1 - (1 / Math.Max(1, 4 * length / Math.Sqrt(level))))))];
    }));

    private static double[][] Shrink(double[][] x, double[][] taps, int[] gaps, double noise, Func<double[][][], double, double[][][]> rule)
    {
        (double[] Down, double[] Across)[] filters = [.. taps.SelectMany(_ => taps, (down, across) => (down, across))];
        double[][][] bands = [.. filters.Select(filter => Filter(x, filter.Down, filter.Across, gaps[0]))];
        bands = [gaps.Length == 1 ? bands[0] : Shrink(bands[0], taps, gaps[1..], noise / bands.Length, rule), .. rule(bands[1..], noise)];
        return bands.Zip(filters, (band, filter) => Filter(band, filter.Down, filter.Across, -gaps[0]))
            .Aggregate((sum, part) => Map(sum, part, (left, right) => left + right));
    }

    /// <summary>A negative gap gives the transpose.</summary>
    private static double[][] Filter(double[][] x, double[] down, double[] across, int gap) => Plain.Build(x.Length, x[0].Length, (i, j) =>
    {
        double sum = 0;
        for (int tap = 0, first = (down.Length - 1) / 2; tap < down.Length * across.Length; tap++)
        {
            (int a, int b) = Math.DivRem(tap, across.Length);
            sum += down[a] * across[b]
                    * x[(i + ((a - first) * gap) + x.Length) % x.Length][(j + ((b - first) * gap) + x[0].Length) % x[0].Length];
        }

        return sum;
    });

    private static double[][] Power(double[][] band, int reach)
    {
        double[] box = [.. Enumerable.Repeat(1.0 / ((2 * reach) + 1), (2 * reach) + 1)];
        return Filter(Map(band, band, (value, _) => value * value), box, box, 1);
    }

    private static double[][] Map(double[][] x, double[][] y, Func<double, double, double> map) =>
        Plain.Build(x.Length, x[0].Length, (i, j) => map(x[i][j], y[i][j]));

    private static double[][] Mirrored(double[][] x, Func<double[][], double[][]> denoise)
    {
        static int Mirror(int i, int length) => Math.Clamp(i < 0 ? -1 - i : i >= length ? (2 * length) - 1 - i : i, 0, length - 1);
        double[][] padded = denoise(Plain.Build(
            x.Length + (2 * Margin), x[0].Length + (2 * Margin), (i, j) =>
                x[Mirror(i - Margin, x.Length)][Mirror(j - Margin, x[0].Length)]));
        return Plain.Build(x.Length, x[0].Length, (i, j) => padded[i + Margin][j + Margin]);
    }
}
