using HpSparse.Memory;

namespace HpSparse.Kernels;

/// <summary>
/// s += Qᵀ·(gain ⊙ (b − Qs)) in one read of Q. Orthonormal rows do not disturb one another, so they can be projected on
/// a few at a time and in any order, each being used a second time while it is still in the cache.
/// </summary>
internal static class RowProjection<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Up to this length, four rows and s fit the first-level cache together.</summary>
    private const int ShortRowBytes = 8 << 10;

    /// <param name="q">Orthonormal rows.</param>
    /// <param name="b">What each row should measure.</param>
    /// <param name="gain">How much of each row's gap to close.</param>
    /// <param name="gap">Receives b − Qs from before the step.</param>
    /// <param name="s">The point to move.</param>
    /// <param name="backward">Starts at the last rows, which the previous call left in the cache if it went forward.</param>
    [MethodImpl(Jit.Hot)]
    public static void Project(in Matrix<T> q, ReadOnlySpan<T> b, ReadOnlySpan<T> gain, Span<T> gap, Span<T> s, bool backward)
    {
        s = s[..q.Columns];
        int done = s.Length > ShortRowBytes / Unsafe.SizeOf<T>() ? 0
            : Jit.IsWide ? InPairs<Wide<T>>(q, b, gain, gap, s, backward)
            : InPairs<Native<T>>(q, b, gain, gap, s, backward);
        if (done < q.Rows)
        {
            InFours(q.RowRange(done, q.Rows - done), b[done..], gain[done..], gap[done..], s, backward);
        }
    }

    /// <summary>Four dot products, then one combined update.</summary>
    [MethodImpl(Jit.Hot)]
    private static void InFours(in Matrix<T> q, ReadOnlySpan<T> b, ReadOnlySpan<T> gain, Span<T> gap, Span<T> s, bool backward)
    {
        Span<T> weights = stackalloc T[4];
        int blocks = (q.Rows + 3) / 4;
        for (int i = 0; i < blocks; i++)
        {
            int first = 4 * (backward ? blocks - 1 - i : i);
            Matrix<T> block = q.RowRange(first, Math.Min(4, q.Rows - first));
            RowProducts<T>.Multiply(block, s, weights);
            for (int row = 0; row < block.Rows; row++)
            {
                weights[row] = Weight(weights[row], first + row, b, gain, gap);
            }

            RowProducts<T>.AddTransposed(block, T.One, weights, s);
        }
    }

    /// <summary>One pair's update shares a sweep with the next pair's dot products, so no sweep waits for a sum to finish.</summary>
    /// <returns>How many rows that took care of: none unless they are whole vectors long.</returns>
    [MethodImpl(Jit.Hot)]
    private static int InPairs<V>(in Matrix<T> q, ReadOnlySpan<T> b, ReadOnlySpan<T> gain, Span<T> gap, Span<T> s, bool backward)
        where V : struct, ILanes<V, T>
    {
        int rows = q.Rows & ~1;
        int sweep = typeof(V) == typeof(Wide<T>) ? V.Count : 2 * V.Count;
        if (rows == 0 || V.Whole(s.Length) < s.Length || s.Length % sweep != 0)
        {
            return 0;
        }

        // The first sweep has no update to make, and the last no use for its dot products; each runs on one pair twice.
        int step = backward ? -2 : 2, row = backward ? rows - 2 : 0;
        nint stride = q.Stride, length = s.Length;
        ref T next0 = ref q[row, 0];
        ref T done0 = ref next0;
        V weight0 = V.Zero, weight1 = V.Zero;
        while (true)
        {
            ref T next1 = ref Unsafe.Add(ref next0, stride);
            ref T done1 = ref Unsafe.Add(ref done0, stride);
            V sum0 = V.Zero, sum1 = V.Zero;
            for (nint i = 0; i < length; i += sweep)
            {
                V value = V.Load(s, i);
                V product0 = V.Multiply(value, in next0, i), product1 = V.Multiply(value, in next1, i);
                V.Store(V.MultiplyAdd(weight1, in done1, i, V.MultiplyAdd(weight0, in done0, i, value)), s, i);
                if (typeof(V) != typeof(Wide<T>))
                {
                    nint j = i + V.Count;
                    value = V.Load(s, j);
                    product0 = V.MultiplyAdd(value, in next0, j, product0);
                    product1 = V.MultiplyAdd(value, in next1, j, product1);
                    V.Store(V.MultiplyAdd(weight1, in done1, j, V.MultiplyAdd(weight0, in done0, j, value)), s, j);
                }

                // Not fused: a sum carried through additions waits half as long as one carried through multiply-adds.
                sum0 += product0;
                sum1 += product1;
            }

            if ((uint)row >= (uint)rows)
            {
                return rows;
            }

            weight0 = V.Broadcast(Weight(V.Sum(sum0), row, b, gain, gap));
            weight1 = V.Broadcast(Weight(V.Sum(sum1), row + 1, b, gain, gap));
            done0 = ref next0;
            row += step;
            next0 = ref Unsafe.Add(ref next0, (uint)row < (uint)rows ? step * stride : 0);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static T Weight(T measured, int row, ReadOnlySpan<T> b, ReadOnlySpan<T> gain, Span<T> gap)
    {
        T missing = b[row] - measured;
        gap[row] = missing;
        return gain[row] * missing;
    }
}
