using HpSparse.Attraction;
using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Paper;

namespace HpSparse.Solvers.Auto;

/// <summary>
/// ZAP with its defaults and a refit, for supports too large for the sampler. It takes hundreds of steps, but it assumes nothing
/// about the matrix, and its projection cannot overshoot.
/// </summary>
internal sealed class ZapEstimator<T>(AutoPlan<T> plan, Refitter<T> refitter)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A fit's error knows nothing of the entries left out, so it must be this many times smaller than a mean's.</summary>
    private const double Margin = 3;

    private readonly ZapOptions _options = new();
    private readonly Recursions<T> _recursions = Recursions<T>.For(Attractor.PiecewiseLinear, plan.Design.IsComplex);

    /// <summary>Replaces the problem's estimate if the fit is exact or far better, or that estimate has failed.</summary>
    public Ending Improve(AutoRecovery<T> problem, Ending rival)
    {
        Span<T> support = problem.Point[..plan.Design.Columns];
        Run(problem, support);
        refitter.KeepSignificant(problem.Measurements, problem.Limits);
        refitter.Candidate.CopyTo(support);
        if (problem.TryExact() || problem.ExactFit is not null)
        {
            return problem.ExactFit!.Value.Ending;
        }

        support.CopyTo(refitter.Candidate);
        Fit fit = refitter.Refit(problem.Measurements, problem.Limits);
        Ending ending =
            FitError.Of(SolveStatus.Converged, fit, refitter.Candidate, plan.Design, problem.Measurements, problem.NoiseVariance);
        if (!problem.IsOpen || (rival.Status == SolveStatus.Converged && !(Margin * ending.Error < rival.Error)))
        {
            return rival;
        }

        refitter.Candidate.CopyTo(problem.Estimate.Span);
        return ending;
    }

    /// <summary>Leaves ZAP's estimate as the candidate.</summary>
    private void Run(AutoRecovery<T> problem, Span<T> s)
    {
        problem.StartFromZero();
        problem.Project();
        var schedule = new ZapSchedule<T>(_options, problem, problem.Rank, Vectors<T>.Energy(problem.Point));
        problem.StartFromZero();
        refitter.Candidate.Clear();
        double moved = double.PositiveInfinity;
        for (int step = 0; step < ZapRecovery<T>.DefaultIterations / 2 && moved >= schedule.Tolerance && problem.IsOpen; step++)
        {
            schedule.Advance(Real<T>.ToDouble(_recursions.Attract(problem.Point, schedule.Pull)));
            problem.Project();
            moved = Math.Sqrt(Vectors<T>.Track(s, refitter.Candidate));
        }

        plan.Spectrum.ToGivenColumns(refitter.Candidate);
    }
}
