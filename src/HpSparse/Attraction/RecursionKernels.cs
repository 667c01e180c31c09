using System.Runtime.InteropServices;
using HpSparse.Kernels;

namespace HpSparse.Attraction;

/// <summary>The loops of <see cref="Recursions{T}"/>, compiled once for each attractor.</summary>
internal sealed class RecursionKernels<TShape, T> : Recursions<T>
    where TShape : struct, IShape<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>How many entries ahead of the next row to fetch. Rows follow one another in memory.</summary>
    private static int Ahead => 4096 / Unsafe.SizeOf<T>();

    [MethodImpl(Jit.Hot)]
    public override T Attract(Span<T> s, in Pull<T> pull) => Jit.IsWide ? Attract<Wide<T>>(s, pull) : Attract<Native<T>>(s, pull);

    [MethodImpl(Jit.Hot)]
    public override T Adapt(Span<T> s, in Pull<T> pull, T gain, ReadOnlySpan<T> row, ReadOnlySpan<T> next)
    {
        ref T current = ref MemoryMarshal.GetReference(row[..s.Length]);
        ref T coming = ref MemoryMarshal.GetReference(next[..s.Length]);
        return Jit.IsWide
            ? Adapt<Wide<T>>(s, pull, gain, ref current, ref coming)
            : Adapt<Native<T>>(s, pull, gain, ref current, ref coming);
    }

    [MethodImpl(Jit.Hot)]
    public override void AdaptWindow(
        Span<T> s, in Pull<T> pull, ReadOnlySpan<T> gains, ReadOnlySpan<T> rows, ReadOnlySpan<int> starts, Span<T> predictions)
    {
        starts = starts[..(gains.Length + 1)];
        if (gains.Length != 4)
        {
            AdaptWindowInTurn(s, pull, gains, rows, starts, predictions);
        }
        else if (Jit.IsWide)
        {
            AdaptFour<Wide<T>>(s, pull, gains, rows, starts, predictions);
        }
        else
        {
            AdaptFour<Native<T>>(s, pull, gains, rows, starts, predictions);
        }
    }

    /// <summary>x + κ·g(x), given α and κα.</summary>
    [MethodImpl(Jit.Inline)]
    private static V Attracted<V>(V x, V alpha, V stride)
        where V : struct, ILanes<V, T> => V.MultiplyAdd(TShape.Of(x * alpha, V.Sign(x)), stride, x);

    [MethodImpl(Jit.Hot)]
    private static T Attract<V>(Span<T> s, in Pull<T> pull)
        where V : struct, ILanes<V, T>
    {
        nint whole = V.Whole(s.Length);
        V alpha = V.Broadcast(pull.Alpha), stride = V.Broadcast(pull.Stride), counts = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V x = V.Load(s, i);
            counts += V.Abs(V.Saturate(x * alpha));
            V.Store(Attracted(x, alpha, stride), s, i);
        }

        T count = V.Sum(counts);
        return whole == s.Length ? count : count + Attract<Scalar<T>>(s[(int)whole..], pull);
    }

    [MethodImpl(Jit.Hot)]
    private static T Adapt<V>(Span<T> s, in Pull<T> pull, T gain, ref T row, ref T next)
        where V : struct, ILanes<V, T>
    {
        nint whole = V.Whole(s.Length), i = 0;
        V alpha = V.Broadcast(pull.Alpha), stride = V.Broadcast(pull.Stride), weight = V.Broadcast(gain), even = V.Zero, odd = V.Zero;
        var ahead = new Prefetcher<T>(ref next, Ahead);
        for (; i <= whole - (2 * V.Count); i += 2 * V.Count)
        {
            ahead.Fetch(i);
            ahead.Fetch(i + V.Count);
            V first = V.MultiplyAdd(weight, in row, i, Attracted(V.Load(s, i), alpha, stride));
            V second = V.MultiplyAdd(weight, in row, i + V.Count, Attracted(V.Load(s, i + V.Count), alpha, stride));
            even = V.MultiplyAdd(first, in next, i, even);
            odd = V.MultiplyAdd(second, in next, i + V.Count, odd);
            V.Store(first, s, i);
            V.Store(second, s, i + V.Count);
        }

        if (i < whole)
        {
            V last = V.MultiplyAdd(weight, in row, i, Attracted(V.Load(s, i), alpha, stride));
            even = V.MultiplyAdd(last, in next, i, even);
            V.Store(last, s, i);
        }

        T prediction = V.Sum(even + odd);
        return whole == s.Length
            ? prediction
            : prediction + Adapt<Scalar<T>>(s[(int)whole..], pull, gain, ref Unsafe.Add(ref row, whole), ref Unsafe.Add(ref next, whole));
    }

    /// <summary>
    /// The paper's window of four, in one sweep. Three of its rows serve both the step and the next predictions from one load.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void AdaptFour<V>(
        Span<T> s, in Pull<T> pull, ReadOnlySpan<T> gains, ReadOnlySpan<T> rows, ReadOnlySpan<int> starts, Span<T> predictions)
        where V : struct, ILanes<V, T>
    {
        ref T next = ref MemoryMarshal.GetReference(rows.Slice(starts[0], s.Length));
        ref T row3 = ref MemoryMarshal.GetReference(rows.Slice(starts[4], s.Length));
        ReadOnlySpan<T> row0 = rows.Slice(starts[1], s.Length), row1 = rows.Slice(starts[2], s.Length);
        ReadOnlySpan<T> row2 = rows.Slice(starts[3], s.Length);
        nint whole = V.Whole(s.Length);
        V alpha = V.Broadcast(pull.Alpha), stride = V.Broadcast(pull.Stride);
        V gain0 = V.Broadcast(gains[0]), gain1 = V.Broadcast(gains[1]), gain2 = V.Broadcast(gains[2]), gain3 = V.Broadcast(gains[3]);
        V sum0 = V.Zero, sum1 = V.Zero, sum2 = V.Zero, sum3 = V.Zero;
        var ahead = new Prefetcher<T>(ref next, Ahead);
        for (nint i = 0; i < whole; i += V.Count)
        {
            ahead.Fetch(i);

            // The rows are loaded after the attraction, or together they would overflow sixteen registers.
            V x = V.MultiplyAdd(gain3, in row3, i, Attracted(V.Load(s, i), alpha, stride));
            V a0 = V.Load(row0, i), a1 = V.Load(row1, i), a2 = V.Load(row2, i);
            x = V.MultiplyAdd(a0, gain0, V.MultiplyAdd(a1, gain1, V.MultiplyAdd(a2, gain2, x)));
            sum0 = V.MultiplyAdd(x, in next, i, sum0);
            sum1 = V.MultiplyAdd(a0, x, sum1);
            sum2 = V.MultiplyAdd(a1, x, sum2);
            sum3 = V.MultiplyAdd(a2, x, sum3);
            V.Store(x, s, i);
        }

        (T total0, T total1, T total2, T total3) = (V.Sum(sum0), V.Sum(sum1), V.Sum(sum2), V.Sum(sum3));
        if (whole < s.Length)
        {
            AdaptFour<Scalar<T>>(s[(int)whole..], pull, gains, rows[(int)whole..], starts, predictions);
            (total0, total1, total2, total3) =
                (total0 + predictions[0], total1 + predictions[1], total2 + predictions[2], total3 + predictions[3]);
        }

        (predictions[0], predictions[1], predictions[2], predictions[3]) = (total0, total1, total2, total3);
    }
}
