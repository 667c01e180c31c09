using HpSparse.Threading;

namespace HpSparse.Transforms;

/// <summary>One level of a periodic orthonormal wavelet, along a line or down the columns of an image.</summary>
/// <remarks>
/// For a low-pass filter h of F taps, low[i] = Σ h[k] x[2i + k − (F/2 − 1)] with the index wrapped, and high likewise
/// with g[k] = (−1)ᵏ h[F−1−k]. No band may be shorter than a register or than the filter.
/// </remarks>
internal abstract class FilterBank<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The most samples of each band that the filters along a line take at a time.</summary>
    protected const int Stretch = 256;

    /// <summary>How much room the filters along a line work in.</summary>
    public abstract int WorkLength { get; }

    /// <summary>F/2 − 1, how far the filters start before the sample they belong to.</summary>
    public abstract int Lead { get; }

    public static int Stretches(int bandLength) => (bandLength + Stretch - 1) / Stretch;

    public abstract void Split(ReadOnlySpan<T> line, Span<T> low, Span<T> high, Span<T> work, Share? stretches = null);

    public abstract void Merge(ReadOnlySpan<T> low, ReadOnlySpan<T> high, Span<T> line, Span<T> work, Share? stretches = null);

    /// <summary>One row of each of the two bands that the columns of an image split into.</summary>
    public abstract void SplitColumns(ReadOnlySpan<T> image, int row, Span<T> low, Span<T> high);

    /// <summary>Row 2·<paramref name="row"/> − <see cref="Lead"/>, wrapped, and the next of the image that two bands merge into.</summary>
    public abstract void MergeColumns(ReadOnlySpan<T> low, ReadOnlySpan<T> high, int row, Span<T> upper, Span<T> lower);
}
