using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Selection;

/// <summary>Decides, for every solver, whether a fit is <see cref="SolveStatus.Exact"/>, and how wrong an answer may be.</summary>
internal static class Verdict
{
    /// <summary>
    /// How fast the odds that a support is only luck fall with its <see cref="DescriptionLength.Yield"/>. Fitted to random problems.
    /// </summary>
    private const double LuckDecay = 5;

    /// <summary>An exact fit is the signal if no other could be. If one could, there is no telling how far apart they are.</summary>
    public static Ending OfExactFit<T>(in Fit fit, Measurements<T> y, IUniqueness<T> uniqueness, in Limits limits)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (!uniqueness.IsProved(fit, y, limits))
        {
            return new Ending(SolveStatus.Converged, fit.Support);
        }

        double rounding = Math.Sqrt(fit.Sensitivity * fit.Misfit / Math.Max(1, uniqueness.Rank - fit.Support));
        return new Ending(SolveStatus.Exact, fit.Support, Error: Math.Clamp(rounding, Real<T>.Epsilon, 1));
    }

    /// <summary>A fit that leaves a residual has the error of its covariance, and more if its support is in doubt.</summary>
    /// <param name="status">How the search for it ended.</param>
    /// <param name="fit">The fit.</param>
    /// <param name="cost">The problem's costs.</param>
    /// <param name="rank">The rank of A.</param>
    /// <param name="rivalry">The expected ‖ŝ − s‖²/‖ŝ‖² from other supports that fit nearly as well.</param>
    public static Ending OfFit(SolveStatus status, in Fit fit, DescriptionLength cost, int rank, double rivalry = 0)
    {
        bool judgesNoise = fit.Support < cost.Rows && (cost.Noise > 0 || fit.Misfit > cost.Floor || rank == cost.Columns);
        if (!judgesNoise)
        {
            return new Ending(status, fit.Support);
        }

        double covariance = fit.Support == 0 ? 0 : fit.Sensitivity * cost.NoiseOf(fit.Support, fit.Misfit);
        double luck = Math.Exp(-LuckDecay * cost.Yield(fit));
        return new Ending(status, fit.Support, Error: Math.Max(RelativeError(covariance + rivalry, 1), Math.Sqrt(luck)));
    }

    /// <summary>A posterior mean is orthogonal to its error, so the signal's energy is the sum of theirs.</summary>
    /// <param name="uncertainty">The expected ‖ŝ − s‖².</param>
    /// <param name="energy">‖ŝ‖².</param>
    public static double RelativeError(double uncertainty, double energy) =>
        energy > 0 && double.IsFinite(uncertainty + energy) ? Math.Sqrt(uncertainty / (energy + uncertainty)) : 1;

    /// <summary>A search or a proof that was cut short has not shown what it would have.</summary>
    public static Ending Within(in Limits limits, Ending ending) =>
        ending.Status != SolveStatus.Exact && limits.Reached is { } reached ? ending with { Status = reached } : ending;
}
