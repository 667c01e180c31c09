using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Projection;

namespace HpSparse.Solvers.Auto;

/// <summary>The answer for a signal that shows no zeros: least squares, and of several such the shortest.</summary>
internal static class LeastSquaresEstimator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>It has an error only if A determines the signal, its singular values are known, and spare rows show the noise.</summary>
    public static Ending Write(AutoRecovery<T> problem, AutoPlan<T> plan)
    {
        Spectrum<T> spectrum = plan.Spectrum;
        Span<T> s = problem.Estimate.Span;
        SolveStatus status = problem.ProjectZero(spectrum) ? SolveStatus.Converged : SolveStatus.IterationLimit;
        problem.Point[..s.Length].CopyTo(s);
        if (plan.Design.IsNonNegative)
        {
            Vectors<T>.Rectify(s);
        }

        int spare = problem.Measurements.Length - spectrum.Rank;
        double? noise = problem.NoiseVariance ?? (spare > 0 ? Math.Pow(problem.Residual(problem.Estimate.Padded), 2) / spare : null);
        bool isKnown = spectrum.IsComplete && plan.Projector is not IterativeProjector<T> && !problem.IsDamaged;
        double? variance = isKnown ? noise * spectrum.Magnification : null;
        double? error = variance is { } known ? Ending.RelativeError(known, Vectors<T>.Energy(s)) : null;
        return new Ending(status, s.Length - s.Count(T.Zero), problem.Rank, error);
    }
}
