namespace HpSparse.Kernels;

/// <summary>Sines and cosines of angles that are given in cycles, so that whole turns drop out exactly.</summary>
internal static class SinusoidKernel
{
    /// <summary>Adding 1.5·2⁵² rounds to a whole number.</summary>
    private const double Rounder = 6755399441055744.0;

    /// <summary>Writes cos θ and −sin θ for θ = 2π·(frequency·time + phase), to a few units in the last place, up to 2⁵¹ cycles.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Write(
        double frequency, ReadOnlySpan<double> times, ReadOnlySpan<double> phases, Span<double> inPhase, Span<double> quadrature)
    {
        if (Jit.IsWide)
        {
            Write<Wide<double>>(frequency, times, phases, inPhase, quadrature);
        }
        else
        {
            Write<Native<double>>(frequency, times, phases, inPhase, quadrature);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Write<V>(
        double frequency, ReadOnlySpan<double> times, ReadOnlySpan<double> phases, Span<double> inPhase, Span<double> quadrature)
        where V : struct, ILanes<V, double>
    {
        phases = phases[..times.Length];
        inPhase = inPhase[..times.Length];
        quadrature = quadrature[..times.Length];
        int whole = V.Whole(times.Length);
        V rate = V.Broadcast(frequency), rounder = V.Broadcast(Rounder), one = V.Broadcast(1);
        for (nint i = 0; i < whole; i += V.Count)
        {
            V time = V.Load(times, i), phase = V.Load(phases, i);
            V minusTurns = rounder - (V.MultiplyAdd(rate, time, phase) + rounder);
            V quarter = (V.MultiplyAdd(rate, time, minusTurns) + phase) * V.Broadcast(-Math.PI / 2), square = quarter * quarter;

            // Taylor's series for the sine of −θ/4, which is at most π/4 in size.
            V series = V.MultiplyAdd(V.Broadcast(-1 / 1307674368000.0), square, V.Broadcast(1 / 6227020800.0));
            series = V.MultiplyAdd(series, square, V.Broadcast(-1 / 39916800.0));
            series = V.MultiplyAdd(series, square, V.Broadcast(1 / 362880.0));
            series = V.MultiplyAdd(series, square, V.Broadcast(-1 / 5040.0));
            series = V.MultiplyAdd(series, square, V.Broadcast(1 / 120.0));
            series = V.MultiplyAdd(series, square, V.Broadcast(-1 / 6.0));
            V sine = V.MultiplyAdd(series * square, quarter, quarter), squared = sine * sine;

            // The angle is doubled twice.
            V halfSine = (sine + sine) * V.Sqrt(one - squared), halfCosine = one - (squared + squared);
            V.Store((halfCosine - halfSine) * (halfCosine + halfSine), inPhase, i);
            V.Store((halfSine + halfSine) * halfCosine, quadrature, i);
        }

        if (whole < times.Length)
        {
            Write<Scalar<double>>(frequency, times[whole..], phases[whole..], inPhase[whole..], quadrature[whole..]);
        }
    }
}
