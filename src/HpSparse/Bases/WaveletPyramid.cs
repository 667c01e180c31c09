using HpSparse.Transforms;

namespace HpSparse.Bases;

/// <summary>How a wavelet takes a signal or an image of any size apart. This is a stored format.</summary>
/// <remarks>
/// It halves every side for as long as the shortest keeps 16 samples, or 2 if it had under 32 at first. An odd side first gives up its
/// last row or column, which is transformed as a signal of its own. A signal is an image of one row.
/// </remarks>
internal static class WaveletPyramid<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int CoarseSide = 16, SmallCoarseSide = 2;

    /// <summary>The transform, and where each of its bands ends.</summary>
    /// <param name="lowPass">The wavelet's.</param>
    /// <param name="height">The number of rows.</param>
    /// <param name="width">The number of columns.</param>
    /// <param name="isWhole">Whether to go on to the smallest coarse part at any size, as no stored basis does.</param>
    public static (Transform<T> Transform, int[] BandEnds) Of(double[] lowPass, int height, int width, bool isWhole = false)
    {
        (height, width) = width == 1 ? (1, height) : (height, width);
        int shortest = height == 1 ? width : Math.Min(height, width);
        int levels = BitOperations.Log2((uint)(shortest / (isWhole || shortest < 2 * CoarseSide ? SmallCoarseSide : CoarseSide)));
        return Of(lowPass, height, width, levels);
    }

    private static (Transform<T> Transform, int[] BandEnds) Of(double[] lowPass, int height, int width, int levels)
    {
        int even = Math.Min(levels, BitOperations.TrailingZeroCount(height == 1 ? width : height | width)), length = height * width;
        if (levels == 0)
        {
            return (new Identity<T>(length), [length]);
        }

        if (even == 0)
        {
            return Trim(lowPass, height, width, levels);
        }

        // A transform is as slow as its shortest band, so short ones get their own.
        int quick = BitOperations.Log2((uint)((height == 1 ? width : Math.Min(height, width)) / CoarseSide));
        even = quick > 0 ? Math.Min(even, quick) : even;
        int dimensions = height == 1 ? 1 : 2;
        Transform<T> fine = height == 1 ? Transform.Wavelet<T>(lowPass, width, even) : Transform.Wavelet<T>(lowPass, height, width, even);
        (Transform<T> coarse, int[] ends) = Of(lowPass, Math.Max(1, height >> even), width >> even, levels - even);
        IEnumerable<int> details =
            from level in Enumerable.Range(0, even)
            from count in Enumerable.Range(2, (1 << dimensions) - 1)
            select count * (coarse.Length << (dimensions * level));
        return (even == levels ? fine : new Cascade<T>(fine, coarse), [.. ends, .. details]);
    }

    private static (Transform<T> Transform, int[] BandEnds) Trim(double[] lowPass, int height, int width, int levels)
    {
        int rows = Math.Max(1, height & ~1), columns = width & ~1;
        (Transform<T> core, int[] ends) = Of(lowPass, rows, columns, levels);
        Transform<T> Line(int length) => length == 0 ? new Identity<T>(0) : Of(lowPass, 1, length).Transform;
        var trimmed = new Trimmed<T>(core, Line((height - rows) * width), Line((width - columns) * rows), rows, width);
        return (trimmed, [.. ends, height * width]);
    }
}
