using HpSparse.Memory;

namespace HpSparse.Kernels;

/// <summary>
/// s += Qᵀ·(gain ⊙ (b − Qs)) in one read of Q. Orthonormal rows do not disturb one another, so they can be projected on
/// four at a time and in any order, and one block's update can share a sweep with the next block's dot products.
/// </summary>
internal static class RowProjection<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Block = 4;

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
        int blocks = q.Rows / Block;
        if (blocks > 0)
        {
            int row = backward ? (blocks - 1) * Block : 0;
            int step = backward ? -Block : Block;
            Span<T> weights = stackalloc T[Block];
            RowProducts<T>.Multiply(q.RowRange(row, Block), s, gap[row..]);
            for (int left = blocks - 1; ; left--, row += step)
            {
                for (int i = 0; i < Block; i++)
                {
                    gap[row + i] = b[row + i] - gap[row + i];
                    weights[i] = gain[row + i] * gap[row + i];
                }

                if (left == 0)
                {
                    break;
                }

                Span<T> dots = gap.Slice(row + step, Block);
                dots.Clear();
                if (Jit.IsWide)
                {
                    UpdateAndDots<Wide<T>>(ref q[row, 0], ref q[row + step, 0], q.Stride, weights, s, dots);
                }
                else
                {
                    UpdateAndDots<Native<T>>(ref q[row, 0], ref q[row + step, 0], q.Stride, weights, s, dots);
                }
            }

            RowProducts<T>.AddTransposed(q.RowRange(row, Block), T.One, weights, s);
        }

        for (int row = blocks * Block; row < q.Rows; row++)
        {
            gap[row] = b[row] - Vectors<T>.Dot(q[row], s);
            Vectors<T>.Axpy(gain[row] * gap[row], q[row], s);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void UpdateAndDots<V>(ref T done0, ref T next0, nint stride, ReadOnlySpan<T> weights, Span<T> s, Span<T> dots)
        where V : struct, ILanes<V, T>
    {
        ref T done1 = ref Unsafe.Add(ref done0, stride);
        ref T done2 = ref Unsafe.Add(ref done1, stride);
        ref T done3 = ref Unsafe.Add(ref done2, stride);
        ref T next1 = ref Unsafe.Add(ref next0, stride);
        ref T next2 = ref Unsafe.Add(ref next1, stride);
        ref T next3 = ref Unsafe.Add(ref next2, stride);
        int whole = V.Whole(s.Length);
        V weight0 = V.Broadcast(weights[0]), weight1 = V.Broadcast(weights[1]);
        V weight2 = V.Broadcast(weights[2]), weight3 = V.Broadcast(weights[3]);
        V sum0 = V.Zero, sum1 = V.Zero, sum2 = V.Zero, sum3 = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V value = V.Load(s, i);
            sum0 = V.MultiplyAdd(V.Load(in next0, i), value, sum0);
            sum1 = V.MultiplyAdd(V.Load(in next1, i), value, sum1);
            sum2 = V.MultiplyAdd(V.Load(in next2, i), value, sum2);
            sum3 = V.MultiplyAdd(V.Load(in next3, i), value, sum3);
            value = V.MultiplyAdd(V.Load(in done0, i), weight0, value);
            value = V.MultiplyAdd(V.Load(in done1, i), weight1, value);
            value = V.MultiplyAdd(V.Load(in done2, i), weight2, value);
            V.Store(V.MultiplyAdd(V.Load(in done3, i), weight3, value), s, i);
        }

        dots[3] += V.Sum(sum3);
        dots[2] += V.Sum(sum2);
        dots[1] += V.Sum(sum1);
        dots[0] += V.Sum(sum0);
        if (whole < s.Length)
        {
            UpdateAndDots<Scalar<T>>(ref Unsafe.Add(ref done0, whole), ref Unsafe.Add(ref next0, whole), stride, weights, s[whole..], dots);
        }
    }
}
