using CommunityToolkit.HighPerformance;
using HpSparse.Kernels;

namespace HpSparse.Operators;

/// <summary>A fully sampled rectangle around the origin of a centred grid of k-space.</summary>
internal readonly record struct CalibrationRegion(int GridHeight, int GridWidth, int Top, int Left, int Height, int Width)
{
    /// <summary>A smaller side has too few windows to span what the coils can measure. A larger one only takes longer.</summary>
    private const int Smallest = 12, Largest = 24;

    public int Count => Height * Width;

    /// <summary>Grows from the origin, on each side in turn, for as long as everything inside is sampled.</summary>
    /// <exception cref="ArgumentException">It stays too small.</exception>
    public static CalibrationRegion Of(ReadOnlySpan2D<bool> mask)
    {
        CalibrationRegion region = new(mask.Height, mask.Width, mask.Height / 2, mask.Width / 2, 1, 1);
        for (int turn = 0; turn < 4 * Largest; turn++)
        {
            CalibrationRegion grown = (turn % 4) switch
            {
                0 => region with { Top = region.Top - 1, Height = region.Height + 1 },
                1 => region with { Left = region.Left - 1, Width = region.Width + 1 },
                2 => region with { Height = region.Height + 1 },
                _ => region with { Width = region.Width + 1 },
            };
            region = Math.Max(grown.Height, grown.Width) <= Largest && grown.IsSampled(mask) ? grown : region;
        }

        string size = region.IsSampled(mask) ? $"{region.Height}x{region.Width}" : "0x0";
        return Math.Min(region.Height, region.Width) >= Smallest ? region : throw Guard.Refusal(
            nameof(mask), $"has a fully sampled middle of {size}; coil maps need one of at least {Smallest}x{Smallest}.");
    }

    /// <summary>The samples inside, point after point, with the pairs of all coils together.</summary>
    public double[] Gather<T>(int[] points, ReadOnlySpan<T> samples)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int parts = samples.Length / points.Length;
        var middle = new double[Count * parts];
        for (int point = 0; point < Count; point++)
        {
            int sample = Array.BinarySearch(points, PlaceOf(point));
            for (int part = 0; part < parts; part++)
            {
                middle[(point * parts) + part] = Real<T>.ToDouble(samples[(2 * ((part / 2 * points.Length) + sample)) + (part % 2)]);
            }
        }

        return middle;
    }

    /// <summary>Each coil's image from those samples alone, coil after coil.</summary>
    public T[] BlurredImages<T>(double[] middle)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        SensingOperator<T> fourier = FourierOperator<T>.Centred(GridHeight, GridWidth, [.. Enumerable.Range(0, Count).Select(PlaceOf)]);
        int parts = middle.Length / Count;
        T[] images = new T[parts / 2 * fourier.Columns], samples = new T[fourier.Rows], scratch = new T[fourier.ScratchLength];
        for (int coil = 0; coil < parts / 2; coil++)
        {
            for (int i = 0; i < samples.Length; i++)
            {
                samples[i] = Real<T>.From(middle[(i / 2 * parts) + (2 * coil) + (i % 2)]);
            }

            fourier.ApplyAdjoint(samples, images.AsSpan(coil * fourier.Columns, fourier.Columns), scratch);
        }

        return images;
    }

    private int PlaceOf(int point) => ((Top + (point / Width)) * GridWidth) + Left + (point % Width);

    private bool IsSampled(ReadOnlySpan2D<bool> mask)
    {
        bool isSampled = Top >= 0 && Left >= 0 && Top + Height <= GridHeight && Left + Width <= GridWidth;
        for (int row = Top; isSampled && row < Top + Height; row++)
        {
            isSampled = !mask.GetRowSpan(row).Slice(Left, Width).Contains(false);
        }

        return isSampled;
    }
}
