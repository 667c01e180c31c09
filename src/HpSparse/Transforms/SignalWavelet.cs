namespace HpSparse.Transforms;

/// <summary>The wavelet transform in one dimension, where each level has one band of details.</summary>
internal sealed class SignalWavelet<T>(FilterBank<T> filters, int length, int levels) : Wavelet<T>(length, levels, dimensions: 1)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    protected override int WorkLength => filters.WorkLength;

    protected override void Split(int level, ReadOnlySpan<T> fine, Span<T> coarse, Span<T> details, Span<T> work) =>
        filters.Split(fine, coarse, details, work);

    protected override void Merge(int level, ReadOnlySpan<T> coarse, ReadOnlySpan<T> details, Span<T> fine, Span<T> work) =>
        filters.Merge(coarse, details, fine, work);
}
