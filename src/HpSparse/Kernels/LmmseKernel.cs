namespace HpSparse.Kernels;

/// <summary>How far to trust each whitened measurement: t = power/(power + ν), where ν is the noise over the estimate's variance.</summary>
internal static class LmmseKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Writes t.</summary>
    /// <returns>Σ t, Σ (1 − t), and Σ power·(gap·(1 − t))², the energy that is put down to noise.</returns>
    [MethodImpl(Jit.Inline)]
    public static (double Trust, double Doubt, double Noise) Weigh(ReadOnlySpan<T> power, ReadOnlySpan<T> gap, double ratio, Span<T> trust) =>
        Jit.IsWide ? Weigh<Wide<T>>(power, gap, ratio, trust) : Weigh<Native<T>>(power, gap, ratio, trust);

    [MethodImpl(Jit.Hot)]
    private static (double, double, double) Weigh<V>(ReadOnlySpan<T> power, ReadOnlySpan<T> gap, double ratio, Span<T> trust)
        where V : struct, ILanes<V, T>
    {
        gap = gap[..power.Length];
        trust = trust[..power.Length];
        int whole = V.Whole(power.Length);
        V nu = V.Broadcast(Real<T>.From(ratio)), one = V.Broadcast(T.One);
        V trusts = V.Zero, doubts = V.Zero, noises = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V strength = V.Load(power, i);
            V share = one / (strength + nu);
            V doubt = nu * share;
            V unexplained = doubt * V.Load(gap, i);
            V.Store(strength * share, trust, i);
            trusts += strength * share;
            doubts += doubt;
            noises = V.MultiplyAdd(strength * unexplained, unexplained, noises);
        }

        (double Trust, double Doubt, double Noise) tail = whole < power.Length ? Weigh<Scalar<T>>(power[whole..], gap[whole..], ratio, trust[whole..]) : default;
        return (Real<T>.ToDouble(V.Sum(trusts)) + tail.Trust, Real<T>.ToDouble(V.Sum(doubts)) + tail.Doubt, Real<T>.ToDouble(V.Sum(noises)) + tail.Noise);
    }
}
