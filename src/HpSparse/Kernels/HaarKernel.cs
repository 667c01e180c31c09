namespace HpSparse.Kernels;

/// <summary>The sweeps of the undecimated Haar frame, over planes in which noise has the variance 1.</summary>
/// <remarks>
/// A plane is one run of whole registers, row after row, and a neighbour is an offset in it. Accesses are unchecked, and reach beyond
/// both ends by those offsets. What wraps around a row's end stays in its margin.
/// </remarks>
internal static class HaarKernel<V>
    where V : struct, ILanes<V, float>
{
    /// <summary>A detail's variance is judged by this many of its neighbours along each axis.</summary>
    public const int Window = 5;

    /// <summary>Neighbours must hold this many times the noise's power before any of it counts as signal.</summary>
    private const float Caution = 1.3f;

    /// <summary>The mean and the three differences of each square of four samples.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Split(
        Span<float> x, int across, int down, Span<float> mean, Span<float> first, Span<float> second, Span<float> third)
    {
        V quarter = V.Broadcast(0.25f);
        for (nint i = 0; i < x.Length; i += V.Count)
        {
            V a = V.Load(x, i), b = V.Load(x, i + across), c = V.Load(x, i + down), d = V.Load(x, i + down + across);
            V upperSum = a + b, upperGap = a - b, lowerSum = c + d, lowerGap = c - d;
            V.Store((upperSum + lowerSum) * quarter, mean, i);
            V.Store((upperGap + lowerGap) * quarter, first, i);
            V.Store((upperSum - lowerSum) * quarter, second, i);
            V.Store((upperGap - lowerGap) * quarter, third, i);
        }
    }

    /// <summary>The transpose of <see cref="Split"/>. It spoils the bands.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Merge(
        Span<float> mean, Span<float> first, Span<float> second, Span<float> third, int across, int down, Span<float> x)
    {
        // Backwards, so that each row is still as it was when the rows below read it.
        for (nint i = x.Length - V.Count; i >= 0; i -= V.Count)
        {
            V sums = V.Load(mean, i) + V.Load(second, i) + V.Load(mean, i - down) - V.Load(second, i - down);
            V gaps = V.Load(first, i) + V.Load(third, i) + V.Load(first, i - down) - V.Load(third, i - down);
            V.Store(sums, mean, i);
            V.Store(gaps, first, i);
        }

        V quarter = V.Broadcast(0.25f);
        for (nint i = 0; i < x.Length; i += V.Count)
        {
            V.Store((V.Load(mean, i) + V.Load(first, i) + V.Load(mean, i - across) - V.Load(first, i - across)) * quarter, x, i);
        }
    }

    /// <summary>Replaces each detail with the part that a Wiener filter takes for noise, given the power of its neighbours.</summary>
    [MethodImpl(Jit.Hot)]
    public static void KeepNoise(Span<float> band, int stride, float noise, Span<float> powers)
    {
        for (nint i = 0; i < band.Length; i += V.Count)
        {
            V a = V.Load(band, i - (2 * stride)), b = V.Load(band, i - stride), c = V.Load(band, i);
            V d = V.Load(band, i + stride), e = V.Load(band, i + (2 * stride));
            V.Store(V.MultiplyAdd(a, a, b * b) + V.MultiplyAdd(c, c, V.MultiplyAdd(d, d, e * e)), powers, i);
        }

        V one = V.Broadcast(1), scale = V.Broadcast(1 / (Window * Window * noise)), margin = V.Broadcast(1 - Caution);
        for (nint i = 0; i < band.Length; i += V.Count)
        {
            V power = V.Load(powers, i - 2) + V.Load(powers, i - 1) + V.Load(powers, i) + (V.Load(powers, i + 1) + V.Load(powers, i + 2));
            V.Store(V.Load(band, i) / V.Max(V.MultiplyAdd(power, scale, margin), one), band, i);
        }
    }

    /// <summary>Replaces the three details of each place with their part within a ball, as total variation does.</summary>
    [MethodImpl(Jit.Hot)]
    public static void KeepWithin(float radius, Span<float> first, Span<float> second, Span<float> third)
    {
        V reach = V.Broadcast(radius);
        for (nint i = 0; i < first.Length; i += V.Count)
        {
            V a = V.Load(first, i), b = V.Load(second, i), c = V.Load(third, i);
            V share = reach / V.Max(V.Sqrt(V.MultiplyAdd(a, a, V.MultiplyAdd(b, b, c * c))), reach);
            V.Store(a * share, first, i);
            V.Store(b * share, second, i);
            V.Store(c * share, third, i);
        }
    }
}
