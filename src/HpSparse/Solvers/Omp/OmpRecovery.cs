using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Selection;

namespace HpSparse.Solvers.Omp;

/// <summary>Orthogonal matching pursuit on one problem.</summary>
/// <param name="plan">What was prepared.</param>
/// <param name="matcher">The working memory, which the slots of a batch use in turn.</param>
internal sealed class OmpRecovery<T>(OmpPlan<T> plan, Matcher<T> matcher) : Recovery<T>(plan.Shape, plan.Options.MaxIterations ?? int.MaxValue)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int[] _hints = new int[plan.Capacity];
    private int _hintCount;
    private int _hintsTried;
    private double _goal;
    private PathCut _cut;
    private Ending? _ending;

    private ActiveSet<T> Set => matcher.Set;

    private bool ByCriterion => plan.Options is { Sparsity: null, Noise: null };

    /// <summary>Runs to the end from the given Aᵀy, and leaves the working memory free for the next slot.</summary>
    public void Pursue(ReadOnlySpan<T> correlations, Action<IterationInfo<T>>? observer)
    {
        Set.Reset(plan.Atoms, Measurements.Span);
        matcher.Start(correlations);
        RunToEnd(observer);
        Finish(Status.GetValueOrDefault());
    }

    [MethodImpl(Jit.Hot)]
    public override SolveStatus? Step()
    {
        int column = matcher.Best();
        if (column < 0)
        {
            return SolveStatus.Converged;
        }

        while (_hintsTried < _hintCount)
        {
            int hint = _hints[_hintsTried++];
            if (matcher.Strength(hint) >= matcher.Strength(column) / 2)
            {
                column = hint;
                break;
            }
        }

        double before = Set.Energy;
        matcher.Take(column);
        RelativeStep = Math.Sqrt(Math.Max(0, before - Set.Energy) / Set.TargetEnergy);
        return ByCriterion && _cut.IsPastBest(Set.Count, Set.Energy) ? SolveStatus.Converged : Verdict();
    }

    protected override SolveStatus? Start(bool warm)
    {
        (_hintCount, _hintsTried, _ending) = (warm ? Ranking<T>.Largest(Estimate.Span, _hints).Length : 0, 0, null);
        Set.Reset(plan.Atoms, Measurements.Span);
        matcher.Start();
        _goal = Math.Max(Exactness<T>.Floor(Set.TargetEnergy), plan.Shape.Rows * Math.Pow(FromMeasurementUnits(plan.Options.Noise ?? 0), 2));
        _cut = new PathCut(new DescriptionLength(plan.Shape.Rows, plan.Shape.Columns, Set.TargetEnergy));
        return Verdict();
    }

    protected override void Publish()
    {
        if (_ending is null)
        {
            Set.Scatter(Set.Weights(), Estimate.Span);
        }
    }

    protected override Ending Finish(SolveStatus status) => _ending ??= Fit(status);

    protected override void Measure(Span<T> y) => plan.Atoms.Measure(Estimate.Span, y, Set.Scratch);

    private Ending Fit(SolveStatus status)
    {
        if (Iterations == 0 && status != SolveStatus.Converged)
        {
            // Stopped before the first step, so the last estimate is the caller's start.
            return new Ending(status);
        }

        bool fitted = Set.Energy <= Exactness<T>.Floor(Set.TargetEnergy);
        if (status == SolveStatus.Converged && ByCriterion && !fitted)
        {
            Set.Truncate(_cut.BestCount);
        }

        bool exact = status == SolveStatus.Converged && plan.Exactness.Prune(Set) == SolveStatus.Exact;
        Set.Scatter(Set.Refine(out Span<T> residual), Estimate.Span);
        return new Ending(exact && plan.Exactness.HoldsOnShortRows(Measurements.Span, residual) ? SolveStatus.Exact : status, Set.Count);
    }

    private SolveStatus? Verdict()
    {
        if (Set.Energy <= _goal || Set.Count >= plan.Enough)
        {
            return SolveStatus.Converged;
        }

        return Set.Count == Set.Capacity ? SolveStatus.IterationLimit : null;
    }
}
