using System.Diagnostics;
using HpSparse.Kernels;
using HpSparse.Threading;

namespace HpSparse.Transforms;

/// <summary>The filter bank on lanes. A line is copied a stretch at a time with its wrapped neighbours, so no loop meets an edge.</summary>
internal sealed class FilterBank<V, T> : FilterBank<T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A stretch and its neighbours, in whole cache lines.</summary>
    private const int Slot = Stretch + 16;

    private const int MaxTaps = 8;

    private readonly int _taps;

    // For each input of Mix, its weight in the first output and in the second.
    private readonly T[] _splitWeights;
    private readonly T[] _mergeWeights;

    // Where those inputs start in the slots of a stretch.
    private readonly int[] _splitOffsets;
    private readonly int[] _mergeOffsets;

    public FilterBank(ReadOnlySpan<double> lowPass)
    {
        Debug.Assert(lowPass.Length is 2 or MaxTaps, "Mix is written out for these lengths.");
        _taps = lowPass.Length;
        _splitWeights = new T[2 * _taps];
        _mergeWeights = new T[2 * _taps];
        _splitOffsets = new int[_taps];
        _mergeOffsets = new int[_taps];
        for (int k = 0; k < _taps; k++)
        {
            (int pair, int parity) = Math.DivRem(k, 2);
            T low = Real<T>.From(lowPass[k]);
            T high = Real<T>.From(parity == 0 ? lowPass[^(k + 1)] : -lowPass[^(k + 1)]);
            _splitWeights[2 * k] = low;
            _splitWeights[(2 * k) + 1] = high;
            _mergeWeights[(4 * pair) + parity] = low;
            _mergeWeights[(4 * pair) + 2 + parity] = high;
            _splitOffsets[k] = pair;
            _mergeOffsets[k] = Lead - pair;
        }
    }

    public override int WorkLength => 4 * Slot;

    public override int Lead
    {
        [MethodImpl(Jit.Inline)]
        get => (_taps / 2) - 1;
    }

    [MethodImpl(Jit.Hot)]
    public override void Split(ReadOnlySpan<T> line, Span<T> low, Span<T> high, Span<T> work, Share? stretches = null)
    {
        (_, int first, int end) = stretches ?? new(0, 0, Stretches(low.Length));
        for (int next = first * Stretch; next < end * Stretch; next += Stretch)
        {
            int start = Math.Min(next, low.Length - V.Count), count = Math.Min(Stretch, low.Length - start);
            Span<T> samples = work[..(2 * (count + Lead))];
            Span<T> evens = work.Slice(2 * Slot, count + Lead), odds = work.Slice(3 * Slot, count + Lead);
            Lines<V, T>.ReadWrapped(line, (2 * start) - Lead, samples);
            Lines<V, T>.Unzip(samples, evens, odds);
            Lines<V, T>.Mix(evens, odds, _splitOffsets, _splitWeights, low.Slice(start, count), high.Slice(start, count));
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void Merge(ReadOnlySpan<T> low, ReadOnlySpan<T> high, Span<T> line, Span<T> work, Share? stretches = null)
    {
        (_, int first, int end) = stretches ?? new(0, 0, Stretches(low.Length));
        for (int next = first * Stretch; next < end * Stretch; next += Stretch)
        {
            int start = Math.Min(next, low.Length - V.Count), count = Math.Min(Stretch, low.Length - start);
            Span<T> lows = work[..(count + Lead)], highs = work.Slice(Slot, count + Lead);
            Span<T> evens = work.Slice(2 * Slot, count), odds = work.Slice(3 * Slot, count);
            Lines<V, T>.ReadWrapped(low, start - Lead, lows);
            Lines<V, T>.ReadWrapped(high, start - Lead, highs);
            Lines<V, T>.Mix(lows, highs, _mergeOffsets, _mergeWeights, evens, odds);

            Span<T> samples = work[..(2 * count)];
            Lines<V, T>.Zip(evens, odds, samples);
            Lines<V, T>.WriteWrapped(samples, line, (2 * start) - Lead);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void SplitColumns(ReadOnlySpan<T> image, int row, Span<T> low, Span<T> high)
    {
        Span<int> offsets = stackalloc int[MaxTaps];
        for (int k = 0; k < _taps; k++)
        {
            offsets[k] = Lines<V, T>.Wrap(((2 * row) + k - Lead) * low.Length, image.Length);
        }

        Lines<V, T>.Mix(image, image, offsets[.._taps], _splitWeights, low, high);
    }

    [MethodImpl(Jit.Hot)]
    public override void MergeColumns(ReadOnlySpan<T> low, ReadOnlySpan<T> high, int row, Span<T> upper, Span<T> lower)
    {
        Span<int> offsets = stackalloc int[MaxTaps];
        for (int k = 0; k < _taps; k++)
        {
            offsets[k] = Lines<V, T>.Wrap((row - (k / 2)) * upper.Length, low.Length);
        }

        Lines<V, T>.Mix(low, high, offsets[.._taps], _mergeWeights, upper, lower);
    }
}
