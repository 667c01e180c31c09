namespace HpSparse.Kernels;

/// <summary>Shares a denoiser's expected error out among the entries, so that it can be stated in other units for each.</summary>
internal static class RiskKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// The mean of scalesᵢ², weighed by each entry's posterior variance. For an entry that is either zero or large, and that
    /// was denoised from r to s, that variance is |s·(r − s)| + error·|s/r|.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static double MeanSquaredScale(ReadOnlySpan<T> s, ReadOnlySpan<T> r, double error, ReadOnlySpan<T> scales)
    {
        (double scaled, double plain) = Jit.IsWide ? Sum<Wide<T>>(s, r, error, scales) : Sum<Native<T>>(s, r, error, scales);
        return plain > 0 ? scaled / plain : 1;
    }

    [MethodImpl(Jit.Hot)]
    private static (double Scaled, double Plain) Sum<V>(ReadOnlySpan<T> s, ReadOnlySpan<T> r, double error, ReadOnlySpan<T> scales)
        where V : struct, ILanes<V, T>
    {
        r = r[..s.Length];
        scales = scales[..s.Length];
        int whole = V.Whole(s.Length);
        V variance = V.Broadcast(Real<T>.From(error)), tiny = V.Broadcast(Real<T>.From(Real<T>.Negligible));
        V scaled = V.Zero, plain = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V denoised = V.Load(s, i), noisy = V.Load(r, i), scale = V.Load(scales, i);
            V kept = V.Saturate(V.Abs(denoised) / V.Max(V.Abs(noisy), tiny));
            V risk = V.MultiplyAdd(variance, kept, V.Abs(denoised * (noisy - denoised)));
            scaled = V.MultiplyAdd(risk * scale, scale, scaled);
            plain += risk;
        }

        (double Scaled, double Plain) sums = (Real<T>.ToDouble(V.Sum(scaled)), Real<T>.ToDouble(V.Sum(plain)));
        (double Scaled, double Plain) tail = whole < s.Length ? Sum<Scalar<T>>(s[whole..], r[whole..], error, scales[whole..]) : default;
        return (sums.Scaled + tail.Scaled, sums.Plain + tail.Plain);
    }
}
