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

    /// <summary>x *= p²/(p² + knee²). Returns the sum of the slopes of that, where p is the power of x itself.</summary>
    [MethodImpl(Jit.Inline)]
    public static double ShrinkFirmly(Span<T> x, ReadOnlySpan<T> powers, double knee) =>
        Jit.IsWide ? ShrinkFirmly<Wide<T>>(x, powers, knee) : ShrinkFirmly<Native<T>>(x, powers, knee);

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

    [MethodImpl(Jit.Hot)]
    private static double ShrinkFirmly<V>(Span<T> x, ReadOnlySpan<T> powers, double knee)
        where V : struct, ILanes<V, T>
    {
        powers = powers[..x.Length];
        int whole = V.Whole(x.Length);
        V scale = V.Broadcast(Real<T>.From(1 / knee)), one = V.Broadcast(T.One), slopes = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            // Written so that a square which overflows gives 1, and a faint one 0.
            V ratio = V.Load(powers, i) * scale, rest = one / V.MultiplyAdd(ratio, ratio, one), gain = one - rest;
            slopes = V.MultiplyAdd(gain, one + rest + rest, slopes);
            V.Store(V.Load(x, i) * gain, x, i);
        }

        return Real<T>.ToDouble(V.Sum(slopes)) + (whole < x.Length ? ShrinkFirmly<Scalar<T>>(x[whole..], powers[whole..], knee) : 0);
    }
}
