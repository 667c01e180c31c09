using HpSparse.Kernels;
using HpSparse.Threading;

namespace HpSparse.Transforms;

/// <summary>The wavelet transform in two dimensions, where each level has horizontal, vertical and diagonal details.</summary>
/// <remarks>Rows are filtered across as soon as they are filtered down, so a level passes over its image once.</remarks>
internal sealed class ImageWavelet<T>(FilterBank<T> filters, int height, int width, int levels) : Wavelet<T>(
    height * width, levels, dimensions: 2)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    protected override int WorkLength => filters.WorkLength + (2 * width);

    protected override int Pieces(int level) => height >> level;

    [MethodImpl(Jit.Hot)]
    protected override void Split(int level, ReadOnlySpan<T> fine, Span<T> coarse, Span<T> details, Span<T> work, Share pieces)
    {
        int half = width >> level, band = coarse.Length;
        Span<T> low = work.Slice(filters.WorkLength, 2 * half);
        Span<T> high = work.Slice(filters.WorkLength + width, 2 * half);
        for (int row = pieces.Start, start = row * half; row < pieces.End; row++, start += half)
        {
            filters.SplitColumns(fine, row, low, high);
            filters.Split(low, coarse.Slice(start, half), details.Slice(band + start, half), work);
            filters.Split(high, details.Slice(start, half), details.Slice((2 * band) + start, half), work);
        }
    }

    [MethodImpl(Jit.Hot)]
    protected override void Merge(int level, ReadOnlySpan<T> coarse, ReadOnlySpan<T> details, Span<T> fine, Span<T> work, Share pieces)
    {
        int half = width >> level, whole = 2 * half, band = coarse.Length, rows = fine.Length / whole;
        Span<T> upper = work.Slice(filters.WorkLength, whole);
        Span<T> lower = work.Slice(filters.WorkLength + width, whole);
        for (int row = pieces.Start; row < pieces.End; row++)
        {
            filters.MergeColumns(coarse, details[..band], row, upper[..half], lower[..half]);
            filters.MergeColumns(details.Slice(band, band), details.Slice(2 * band, band), row, upper[half..], lower[half..]);

            int top = (2 * row) - filters.Lead + (2 * rows);
            filters.Merge(upper[..half], upper[half..], fine.Slice(top % rows * whole, whole), work);
            filters.Merge(lower[..half], lower[half..], fine.Slice((top + 1) % rows * whole, whole), work);
        }
    }
}
