using HpSparse.Kernels;
using HpSparse.Threading;

namespace HpSparse.Transforms;

/// <summary>For bands that are shorter than the filter, which then wraps around more than once.</summary>
internal sealed class ShortFilterBank<T>(double[] lowPass) : FilterBank<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly T[] _low = Array.ConvertAll(lowPass, Real<T>.From);
    private readonly T[] _high = [.. lowPass.Reverse().Select((tap, k) => Real<T>.From(k % 2 == 0 ? tap : -tap))];

    public override int WorkLength => 0;

    public override int Lead => (_low.Length / 2) - 1;

    public override void Split(ReadOnlySpan<T> line, Span<T> low, Span<T> high, Span<T> work, Share? stretches = null)
    {
        for (int i = 0; i < low.Length; i++)
        {
            SplitColumns(line, i, low.Slice(i, 1), high.Slice(i, 1));
        }
    }

    public override void Merge(ReadOnlySpan<T> low, ReadOnlySpan<T> high, Span<T> line, Span<T> work, Share? stretches = null)
    {
        for (int i = 0; i < low.Length; i++)
        {
            int top = (2 * i) - Lead;
            MergeColumns(low, high, i, line.Slice(Wrap(top, line.Length), 1), line.Slice(Wrap(top + 1, line.Length), 1));
        }
    }

    public override void SplitColumns(ReadOnlySpan<T> image, int row, Span<T> low, Span<T> high)
    {
        low.Clear();
        high.Clear();
        for (int k = 0; k < _low.Length; k++)
        {
            ReadOnlySpan<T> input = Row(image, (2 * row) + k - Lead, low.Length);
            Vectors<T>.Axpy(_low[k], input, low);
            Vectors<T>.Axpy(_high[k], input, high);
        }
    }

    public override void MergeColumns(ReadOnlySpan<T> low, ReadOnlySpan<T> high, int row, Span<T> upper, Span<T> lower)
    {
        upper.Clear();
        lower.Clear();
        for (int k = 0; k < _low.Length; k++)
        {
            Vectors<T>.Axpy(_low[k], Row(low, row - (k / 2), upper.Length), k % 2 == 0 ? upper : lower);
            Vectors<T>.Axpy(_high[k], Row(high, row - (k / 2), upper.Length), k % 2 == 0 ? upper : lower);
        }
    }

    private static int Wrap(int index, int period) => ((index % period) + period) % period;

    private static ReadOnlySpan<T> Row(ReadOnlySpan<T> image, int row, int width) =>
        image.Slice(Wrap(row, image.Length / width) * width, width);
}
