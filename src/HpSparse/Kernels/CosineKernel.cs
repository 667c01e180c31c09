namespace HpSparse.Kernels;

/// <summary>The sweeps of the undecimated frame of three-point cosines. Planes are as for <see cref="HaarKernel{V}"/>.</summary>
internal static class CosineKernel<V>
    where V : struct, ILanes<V, float>
{
    /// <summary>The mean, slope and bend of each sample and its two neighbours at an offset, scaled to keep the energy.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Split(Span<float> x, int offset, Span<float> mean, Span<float> slope, Span<float> bend)
    {
        (V toMean, V toSlope, V toBend) = Scales();
        for (nint i = 0; i < x.Length; i += V.Count)
        {
            V before = V.Load(x, i - offset), here = V.Load(x, i), after = V.Load(x, i + offset), sides = before + after;
            V.Store((sides + here) * toMean, mean, i);
            V.Store((before - after) * toSlope, slope, i);
            V.Store((sides - here - here) * toBend, bend, i);
        }
    }

    /// <summary>The transpose of <see cref="Split"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Merge(Span<float> mean, Span<float> slope, Span<float> bend, int offset, Span<float> x)
    {
        (V toMean, V toSlope, V toBend) = Scales();
        for (nint i = 0; i < x.Length; i += V.Count)
        {
            V means = V.Load(mean, i - offset) + V.Load(mean, i) + V.Load(mean, i + offset), here = V.Load(bend, i);
            V slopes = V.Load(slope, i + offset) - V.Load(slope, i - offset);
            V bends = V.Load(bend, i - offset) + V.Load(bend, i + offset) - here - here;
            V.Store(V.MultiplyAdd(means, toMean, V.MultiplyAdd(slopes, toSlope, bends * toBend)), x, i);
        }
    }

    /// <summary>Replaces each detail with the share noise/(p + noise) of it, where p is the mean power of it and its neighbours.</summary>
    [MethodImpl(Jit.Hot)]
    public static void KeepNoise(Span<float> band, int stride, float noise, Span<float> powers)
    {
        for (nint i = 0; i < band.Length; i += V.Count)
        {
            V above = V.Load(band, i - stride), here = V.Load(band, i), below = V.Load(band, i + stride);
            V.Store(V.MultiplyAdd(above, above, V.MultiplyAdd(here, here, below * below)), powers, i);
        }

        V one = V.Broadcast(1), scale = V.Broadcast(1 / (9 * noise));
        for (nint i = 0; i < band.Length; i += V.Count)
        {
            V power = V.Load(powers, i - 1) + V.Load(powers, i) + V.Load(powers, i + 1);
            V.Store(V.Load(band, i) / V.MultiplyAdd(power, scale, one), band, i);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static (V Mean, V Slope, V Bend) Scales() =>
        (V.Broadcast(1f / 3), V.Broadcast(1 / MathF.Sqrt(6)), V.Broadcast(1 / MathF.Sqrt(18)));
}
