using HpSparse.Threading;

namespace HpSparse.Transforms;

/// <summary>The wavelet transform in one dimension, where each level has one band of details.</summary>
internal sealed class SignalWavelet<T>(FilterBank<T> filters, int length, int levels) : Wavelet<T>(length, levels, dimensions: 1)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    protected override int WorkLength => filters.WorkLength;

    protected override int Pieces(int level) => FilterBank<T>.Stretches(Length >> level);

    protected override void Split(int level, ReadOnlySpan<T> fine, Span<T> coarse, Span<T> details, Span<T> work, Share pieces) =>
        filters.Split(fine, coarse, details, work, pieces);

    protected override void Merge(int level, ReadOnlySpan<T> coarse, ReadOnlySpan<T> details, Span<T> fine, Span<T> work, Share pieces) =>
        filters.Merge(coarse, details, fine, work, pieces);
}
