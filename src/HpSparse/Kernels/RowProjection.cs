using HpSparse.Memory;

namespace HpSparse.Kernels;

/// <summary>
/// s += Qᵀ·(gain ⊙ (b − Qs)) in one read of Q. Orthonormal rows do not disturb one another, so they can be projected on
/// a block at a time and in any order, and one block's update can share a sweep with the next block's dot products.
/// </summary>
internal static class RowProjection<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>What a sweep may keep in the first-level cache.</summary>
    private const int CacheBytes = 44 << 10;

    private interface IBlock
    {
        static abstract int Rows { get; }

        /// <summary>Whether the cache has room to fetch a third block ahead.</summary>
        static abstract bool Prefetches { get; }
    }

    /// <param name="q">Orthonormal rows.</param>
    /// <param name="b">What each row should measure.</param>
    /// <param name="gain">How much of each row's gap to close.</param>
    /// <param name="gap">Receives b − Qs from before the step.</param>
    /// <param name="s">The point to move.</param>
    /// <param name="backward">Starts at the last rows, which the previous call left in the cache if it went forward.</param>
    [MethodImpl(Jit.Hot)]
    public static void Project(in Matrix<T> q, ReadOnlySpan<T> b, ReadOnlySpan<T> gain, Span<T> gap, Span<T> s, bool backward)
    {
        // Two blocks and s must stay in the cache together. Where not even pairs fit, blocks of four pass over s least often.
        s = s[..q.Columns];
        long rowBytes = (long)s.Length * Unsafe.SizeOf<T>();
        int done = 7 * rowBytes <= CacheBytes ? Blocks<ShortPairs>(q, b, gain, gap, s, backward)
            : 5 * rowBytes <= CacheBytes ? Blocks<Pairs>(q, b, gain, gap, s, backward)
            : Blocks<Fours>(q, b, gain, gap, s, backward);
        for (int row = done; row < q.Rows; row++)
        {
            gap[row] = b[row] - Vectors<T>.Dot(q[row], s);
            Vectors<T>.Axpy(gain[row] * gap[row], q[row], s);
        }
    }

    /// <summary>Projects on the whole blocks, if the rows are whole vectors, and returns how many rows that was.</summary>
    [MethodImpl(Jit.Inline)]
    private static int Blocks<TBlock>(in Matrix<T> q, ReadOnlySpan<T> b, ReadOnlySpan<T> gain, Span<T> gap, Span<T> s, bool backward)
        where TBlock : struct, IBlock =>
        Jit.IsWide ? Blocks<TBlock, Wide<T>>(q, b, gain, gap, s, backward) : Blocks<TBlock, Native<T>>(q, b, gain, gap, s, backward);

    [MethodImpl(Jit.Hot)]
    private static int Blocks<TBlock, V>(in Matrix<T> q, ReadOnlySpan<T> b, ReadOnlySpan<T> gain, Span<T> gap, Span<T> s, bool backward)
        where TBlock : struct, IBlock
        where V : struct, ILanes<V, T>
    {
        int rows = q.Rows - (q.Rows % TBlock.Rows);
        if (rows == 0 || V.Whole(s.Length) < s.Length)
        {
            return 0;
        }

        // The first sweep has no update to make, and the last no use for its dot products; each runs on one block twice.
        int step = backward ? -TBlock.Rows : TBlock.Rows;
        int row = backward ? rows - TBlock.Rows : 0;
        nint stride = q.Stride, length = s.Length, ahead = step * stride;
        ref T next = ref q[row, 0];
        ref T done = ref next;
        V weight0 = V.Zero, weight1 = V.Zero, weight2 = V.Zero, weight3 = V.Zero;
        while (true)
        {
            ref T next1 = ref Unsafe.Add(ref next, stride);
            ref T done1 = ref Unsafe.Add(ref done, stride);
            V sum0 = V.Zero, sum1 = V.Zero, sum2 = V.Zero, sum3 = V.Zero;
            for (nint i = 0; i < length; i += V.Count)
            {
                if (TBlock.Prefetches)
                {
                    Prefetch.Line(ref next, ahead + (2 * i));
                    Prefetch.Line(ref next, ahead + (2 * i) + V.Count);
                }

                // Not fused: a sum carried through additions waits half as long as one carried through multiply-adds.
                V value = V.Load(s, i);
                sum0 += value * V.Load(in next, i);
                sum1 += value * V.Load(in next1, i);
                if (TBlock.Rows == 4)
                {
                    sum2 += value * V.Load(in next, i + (2 * stride));
                    sum3 += value * V.Load(in next1, i + (2 * stride));
                    value = V.MultiplyAdd(weight2, V.Load(in done, i + (2 * stride)), value);
                    value = V.MultiplyAdd(weight3, V.Load(in done1, i + (2 * stride)), value);
                }

                value = V.MultiplyAdd(weight0, V.Load(in done, i), value);
                V.Store(V.MultiplyAdd(weight1, V.Load(in done1, i), value), s, i);
            }

            if ((uint)row >= (uint)rows)
            {
                return rows;
            }

            weight0 = Weight(sum0, row, b, gain, gap);
            weight1 = Weight(sum1, row + 1, b, gain, gap);
            if (TBlock.Rows == 4)
            {
                weight2 = Weight(sum2, row + 2, b, gain, gap);
                weight3 = Weight(sum3, row + 3, b, gain, gap);
            }

            done = ref next;
            row += step;
            next = ref Unsafe.Add(ref next, (uint)row < (uint)rows ? ahead : 0);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static V Weight<V>(V products, int row, ReadOnlySpan<T> b, ReadOnlySpan<T> gain, Span<T> gap)
        where V : struct, ILanes<V, T>
    {
        T missing = b[row] - V.Sum(products);
        gap[row] = missing;
        return V.Broadcast(gain[row] * missing);
    }

    private readonly struct ShortPairs : IBlock
    {
        public static int Rows => 2;

        public static bool Prefetches => true;
    }

    private readonly struct Pairs : IBlock
    {
        public static int Rows => 2;

        public static bool Prefetches => false;
    }

    private readonly struct Fours : IBlock
    {
        public static int Rows => 4;

        public static bool Prefetches => false;
    }
}
