using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>The error of a fit on one support, for the methods that choose one and have no posterior.</summary>
internal static class FitError
{
    /// <summary>
    /// How fast the odds that a support is only luck fall with its <see cref="DescriptionLength.Yield"/>. Fitted to random problems.
    /// </summary>
    private const double LuckDecay = 5;

    /// <summary>
    /// That of its covariance, and more if its support may be luck. It has none where nothing shows the noise, or where columns have
    /// twins: another support may then fit as well and lie anywhere.
    /// </summary>
    public static Ending Of<T>(
        SolveStatus status, in Fit fit, ReadOnlySpan<T> s, Design<T> design, Measurements<T> y, double? noiseVariance = null)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        DescriptionLength cost = design.CostFor(y, noiseVariance);
        bool showsNoise = fit.Support < cost.Rows && (cost.Noise > 0 || fit.Misfit > cost.Floor || y.RankLeft(design.Rank) == cost.Columns);
        if (!showsNoise || design.Survey.HasAnyTwins || design.HasTwinIn(s))
        {
            return new Ending(status, fit.Support);
        }

        double covariance = fit.Support == 0 ? 0 : fit.Sensitivity * cost.NoiseOf(fit.Support, fit.Misfit);
        double luck = Math.Exp(-LuckDecay * cost.Yield(fit));
        return new Ending(status, fit.Support, Error: Math.Max(Ending.RelativeError(covariance, 1), Math.Sqrt(luck)));
    }
}
