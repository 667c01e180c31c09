namespace HpSparse.Kernels;

/// <summary>Complex numbers as real and imaginary parts in turn.</summary>
internal static class ComplexPairs<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The magnitude of each pair, in both of its lanes.</summary>
    [MethodImpl(Jit.Inline)]
    public static V Magnitudes<V>(V pairs)
        where V : struct, ILanes<V, T>
    {
        V squares = pairs * pairs;
        return V.Sqrt(squares + V.SwapPairs(squares));
    }

    /// <summary>Replaces both parts of each number of moderate size with its magnitude.</summary>
    [MethodImpl(Jit.Hot)]
    public static void ToMagnitudes(Span<T> pairs)
    {
        for (int i = Jit.IsWide ? ToMagnitudes<Wide<T>>(pairs) : ToMagnitudes<Native<T>>(pairs); i < pairs.Length; i += 2)
        {
            pairs[i] = pairs[i + 1] = T.Sqrt((pairs[i] * pairs[i]) + (pairs[i + 1] * pairs[i + 1]));
        }
    }

    /// <returns>How many entries that took care of.</returns>
    [MethodImpl(Jit.Hot)]
    private static int ToMagnitudes<V>(Span<T> pairs)
        where V : struct, ILanes<V, T>
    {
        int whole = V.Whole(pairs.Length);
        for (nint i = 0; i < whole; i += V.Count)
        {
            V.Store(Magnitudes(V.Load(pairs, i)), pairs, i);
        }

        return whole;
    }
}
