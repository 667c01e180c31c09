namespace HpSparse.Solvers.Imaging;

/// <summary>
/// From held-out misses to the error of the whole answer. The error is taken for white: the measurements remove it from the directions
/// that they see above the noise, and let their noise in there.
/// </summary>
internal static class ErrorModel
{
    /// <summary>A picture's error fades towards the fine detail that misses cannot show, to about this share of a white one.</summary>
    private const double Colour = 0.7;

    /// <summary>The expected squared error; null if the misses cannot show it.</summary>
    /// <param name="plan">The operator's.</param>
    /// <param name="misfit">The misses.</param>
    /// <param name="untrusted">How many entries of y are as good as not measured.</param>
    public static double? Uncertainty<T>(ImagingPlan<T> plan, Misfit misfit, int untrusted)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        bool missesMean = plan is { Form.HasOffset: true, A.IsComplex: false, Options.Intercept: false, Prepared.Baseline: null };
        if (missesMean || (misfit.IsUnfinished && plan.Fit.Spectrum.IsMostlyUnresolved))
        {
            return null;
        }

        double seen = Math.Min(1, misfit.Leverage * plan.Coverage);
        double left = (1 - seen) * plan.Fit.Spectrum.ErrorBehind(misfit) * (plan.IsIndirectPicture ? Colour : 1);
        double letIn = seen * misfit.Noise / Math.Max(1, plan.Coverage);
        double lost = seen * untrusted / plan.A.Rows * misfit.Leverage * misfit.Variance;

        // Under the model the first is never the smaller, but it is all rounding of the leverage where nearly everything is seen.
        return (Math.Max(left, letIn) + lost) * plan.Coils * plan.A.Columns;
    }
}
