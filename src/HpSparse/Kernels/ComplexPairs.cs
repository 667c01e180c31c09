namespace HpSparse.Kernels;

/// <summary>Complex numbers as real and imaginary parts in turn.</summary>
internal static class ComplexPairs<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly T[] OddLanes = [.. Enumerable.Range(0, 16).Select(lane => Real<T>.From(lane % 2))];

    /// <summary>Writes or adds x ⊙ y, or x ⊙ conj(y). The product may be x itself.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Multiply(ReadOnlySpan<T> x, ReadOnlySpan<T> y, Span<T> product, bool conjugates = false, bool adds = false)
    {
        T sign = conjugates ? -T.One : T.One;
        y = y[..x.Length];
        product = product[..x.Length];
        int done = Jit.IsWide ? Multiply<Wide<T>>(x, y, product, sign, adds) : Multiply<Native<T>>(x, y, product, sign, adds);
        for (int i = done; i < x.Length; i += 2)
        {
            T real = (x[i] * y[i]) - (sign * x[i + 1] * y[i + 1]), imaginary = (x[i + 1] * y[i]) + (sign * x[i] * y[i + 1]);
            product[i] = adds ? product[i] + real : real;
            product[i + 1] = adds ? product[i + 1] + imaginary : imaginary;
        }
    }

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

    [MethodImpl(Jit.Hot)]
    private static int Multiply<V>(ReadOnlySpan<T> x, ReadOnlySpan<T> y, Span<T> product, T sign, bool adds)
        where V : struct, ILanes<V, T>
    {
        int whole = V.Whole(x.Length);
        V odd = whole == 0 ? V.Zero : V.Load(OddLanes, 0), half = V.Broadcast(Real<T>.From(0.5));
        V turn = (odd - V.SwapPairs(odd)) * V.Broadcast(sign);
        for (nint i = 0; i < whole; i += V.Count)
        {
            V left = V.Load(x, i), right = V.Load(y, i), swapped = V.SwapPairs(right);
            V real = V.IfLess(odd, half, right, swapped), imaginary = V.IfLess(odd, half, swapped, right);
            V result = V.MultiplyAdd(left, real, V.SwapPairs(left) * imaginary * turn);
            V.Store(adds ? result + V.Load(product, i) : result, product, i);
        }

        return whole;
    }
}
