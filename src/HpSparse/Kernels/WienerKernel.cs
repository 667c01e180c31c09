namespace HpSparse.Kernels;

/// <summary>Shrinks a spectrum of interleaved pairs by its own power.</summary>
internal static class WienerKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>x *= p/(p + level), for powers p.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Shrink(Span<T> x, ReadOnlySpan<T> powers, double level)
    {
        if (Jit.IsWide)
        {
            Shrink<Wide<T>>(x, powers, Real<T>.From(level));
        }
        else
        {
            Shrink<Native<T>>(x, powers, Real<T>.From(level));
        }
    }

    /// <summary>Each number's squared magnitude, in both of its places.</summary>
    public static void Powers(ReadOnlySpan<T> pairs, Span<T> powers)
    {
        pairs.CopyTo(powers);
        ComplexPairs<T>.ToMagnitudes(powers);
        Vectors<T>.Multiply(powers, powers, powers);
    }

    [MethodImpl(Jit.Hot)]
    private static void Shrink<V>(Span<T> x, ReadOnlySpan<T> powers, T level)
        where V : struct, ILanes<V, T>
    {
        powers = powers[..x.Length];
        int whole = V.Whole(x.Length);
        V noise = V.Broadcast(level), faint = V.Broadcast(Real<T>.From(Real<T>.Negligible));
        for (nint i = 0; i < whole; i += V.Count)
        {
            V power = V.Load(powers, i), shrunk = V.Load(x, i) * (power / (power + noise));
            V.Store(V.IfLess(V.Abs(shrunk), faint, V.Zero, shrunk), x, i);
        }

        if (whole < x.Length)
        {
            Shrink<Scalar<T>>(x[whole..], powers[whole..], level);
        }
    }
}
