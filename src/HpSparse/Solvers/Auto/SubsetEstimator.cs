using HpSparse.Memory;
using HpSparse.Solvers.Auto.Starts;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Posterior;

namespace HpSparse.Solvers.Auto;

/// <summary>Given K, the answer is the least-squares fit on the best K columns that can be found.</summary>
internal sealed class SubsetEstimator<T>(AutoPlan<T> plan, WorkingSet<T>? set, Refitter<T> refitter)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _best = new(plan.Loop.SparseEntries is null ? 0 : plan.Design.Columns);

    private readonly GreedyStart<T>? _greedy =
        refitter is DirectRefitter<T> direct && plan.Loop.SparseEntries is { } sparsity ? new(direct, sparsity) : null;

    /// <summary>Replaces the problem's estimate with that fit, if the caller gave a K.</summary>
    /// <param name="problem">The problem, which the working set holds if it is to be searched.</param>
    /// <param name="ending">That of the estimate.</param>
    /// <param name="searches">False if the largest entries of the estimate are surely the best.</param>
    public Ending Restrict(AutoRecovery<T> problem, Ending ending, bool searches)
    {
        if (plan.Loop.SparseEntries is not { } sparsity || ending.Status == SolveStatus.Diverged)
        {
            return ending;
        }

        problem.Estimate.Span.CopyTo(refitter.Candidate);
        Fit fit = FitBestNear(problem, sparsity, searches);
        refitter.Candidate.CopyTo(_best.Span);
        if (searches && _greedy?.TryFind(problem, problem.Loop, refitter.Candidate) == true
            && FitBestNear(problem, sparsity, searches) is var other && other.Misfit < fit.Misfit)
        {
            fit = other;
            refitter.Candidate.CopyTo(_best.Span);
        }

        return problem.Limits.Reached is null ? problem.Adopt(_best.Span, ending, fit.Support) : ending;
    }

    private Fit FitBestNear(AutoRecovery<T> problem, int sparsity, bool searches)
    {
        refitter.KeepLargest(sparsity);
        bool isHeld = searches && set?.Plan.Takes(problem.Measurements.Weights) == true;
        if (isHeld && sparsity <= set!.Plan.Model.Capacity * problem.Shape.Signals)
        {
            SubsetSearch<T>.Improve(set, refitter.Candidate, sparsity / problem.Shape.Signals, problem.Limits);
        }

        return refitter.Refit(problem.Measurements, problem.Limits);
    }
}
