namespace HpSparse.Kernels;

/// <summary>
/// The LMMSE gain of each whitened measurement: t = power/(power + ν), where ν is the noise over the estimate's variance.
/// </summary>
internal static class LmmseKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Writes t.</summary>
    /// <returns>Σ t, Σ (1 − t), and Σ power·(gap·(1 − t))², the energy that is put down to noise.</returns>
    [MethodImpl(Jit.Inline)]
    public static (double Gain, double LeftOut, double Noise) Weigh(
        ReadOnlySpan<T> power, ReadOnlySpan<T> gap, double ratio, Span<T> gain) =>
        Jit.IsWide ? Weigh<Wide<T>>(power, gap, ratio, gain) : Weigh<Native<T>>(power, gap, ratio, gain);

    [MethodImpl(Jit.Hot)]
    private static (double, double, double) Weigh<V>(ReadOnlySpan<T> power, ReadOnlySpan<T> gap, double ratio, Span<T> gain)
        where V : struct, ILanes<V, T>
    {
        gap = gap[..power.Length];
        gain = gain[..power.Length];
        int whole = V.Whole(power.Length);
        V nu = V.Broadcast(Real<T>.From(ratio)), one = V.Broadcast(T.One);
        V gains = V.Zero, leftOut = V.Zero, noises = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V strength = V.Load(power, i);
            V share = one / (strength + nu);
            V rest = nu * share;
            V unexplained = rest * V.Load(gap, i);
            V.Store(strength * share, gain, i);
            gains += strength * share;
            leftOut += rest;
            noises = V.MultiplyAdd(strength * unexplained, unexplained, noises);
        }

        (double Gain, double LeftOut, double Noise) sums =
            (Real<T>.ToDouble(V.Sum(gains)), Real<T>.ToDouble(V.Sum(leftOut)), Real<T>.ToDouble(V.Sum(noises)));
        (double Gain, double LeftOut, double Noise) tail = whole < power.Length
            ? Weigh<Scalar<T>>(power[whole..], gap[whole..], ratio, gain[whole..])
            : default;
        return (sums.Gain + tail.Gain, sums.LeftOut + tail.LeftOut, sums.Noise + tail.Noise);
    }
}
