using HpSparse.Memory;

namespace HpSparse.Kernels;

/// <summary>The product with a vector that is mostly zero. It reads only the rows that the other entries weigh.</summary>
internal static class SparseProducts<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The vector is searched this many entries at a time, so that their places fit on the stack.</summary>
    private const int Stretch = 1024;

    /// <summary>x += scale·Aᵀ·y, in the precision of A.</summary>
    [SkipLocalsInit]
    [MethodImpl(Jit.Hot)]
    public static void AddTransposed<TA>(in Matrix<TA> a, TA scale, ReadOnlySpan<T> y, Span<TA> x)
        where TA : unmanaged, IFloatingPointIeee754<TA>
    {
        Span<int> places = stackalloc int[Stretch];
        Span<TA> values = stackalloc TA[Stretch];
        for (int start = 0; start < a.Rows; start += Stretch)
        {
            int count = Gather(y[start..Math.Min(a.Rows, start + Stretch)], start, places, values);
            RowProducts<TA>.AddRows(a, places[..count], scale, values, x);
        }
    }

    /// <summary>Lists the entries that are not zero, with places counted from an offset.</summary>
    [MethodImpl(Jit.Inline)]
    private static int Gather<TA>(ReadOnlySpan<T> x, int offset, Span<int> places, Span<TA> values)
        where TA : unmanaged, IFloatingPointIeee754<TA> =>
        Jit.IsWide ? Gather<Wide<T>, TA>(x, offset, places, values) : Gather<Native<T>, TA>(x, offset, places, values);

    [MethodImpl(Jit.Hot)]
    private static int Gather<V, TA>(ReadOnlySpan<T> x, int offset, Span<int> places, Span<TA> values)
        where V : struct, ILanes<V, T>
        where TA : unmanaged, IFloatingPointIeee754<TA>
    {
        int whole = V.Whole(x.Length), count = 0;
        for (int start = 0; start < whole; start += 64)
        {
            // One mask for many vectors, because each mask's last bit costs a mispredicted branch.
            ulong mask = 0;
            for (int lane = 0; lane < 64 && start + lane < whole; lane += V.Count)
            {
                mask |= (ulong)V.NonZeros(V.Load(x, start + lane)) << lane;
            }

            for (; mask != 0; mask &= mask - 1)
            {
                int i = start + BitOperations.TrailingZeroCount(mask);
                places[count] = offset + i;
                values[count++] = Real<TA>.From(Real<T>.ToDouble(x[i]));
            }
        }

        return whole == x.Length ? count : count + Gather<Scalar<T>, TA>(x[whole..], offset + whole, places[count..], values[count..]);
    }
}
