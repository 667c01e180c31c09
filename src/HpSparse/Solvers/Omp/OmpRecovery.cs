using HpSparse.Kernels;
using HpSparse.Solvers.Certificates;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Omp;

/// <summary>Orthogonal matching pursuit on one problem.</summary>
/// <param name="plan">What was prepared.</param>
/// <param name="matcher">Chooses columns. The slots of a batch use it in turn, and so the next two.</param>
/// <param name="refitter">Holds the matcher's set.</param>
/// <param name="certificate">Proves the refitter's exact fits.</param>
internal sealed class OmpRecovery<T>(OmpPlan<T> plan, Matcher<T> matcher, DirectRefitter<T> refitter, Certificate<T> certificate)
    : Recovery<T>(plan.Shape, plan.Options.MaxIterations ?? int.MaxValue)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>How far to go past the best fit, as a share of its size.</summary>
    private const double Patience = 0.1;

    private readonly int[] _hints = new int[plan.Capacity];
    private int _hintCount;
    private int _hintsTried;
    private int _enough;
    private double _goal;
    private DescriptionLength _cost;
    private PathCut _cut;
    private Ending? _ending;

    private ActiveSet<T> Set => matcher.Set;

    private bool ByCriterion => plan.Options is { Sparsity: null, Noise: null };

    /// <summary>Runs to the end from the given Aᵀy, and leaves the working memory free for the next slot.</summary>
    public void Pursue(ReadOnlySpan<T> correlations, Action<IterationInfo<T>>? observer)
    {
        refitter.Load(Measurements);
        matcher.Start(correlations);
        RunToEnd(observer);
        Finish(Status.GetValueOrDefault());
    }

    [MethodImpl(Jit.Hot)]
    public override SolveStatus? Step()
    {
        int column = matcher.Best();
        if (column < 0 || Set.HasMetNaN)
        {
            return matcher.HasFailed ? SolveStatus.Diverged : SolveStatus.Converged;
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
        return ByCriterion && !_cut.Improves(Set.Count, Set.Misfit) && _cut.IsPastBest(Set.Count, Patience)
            ? SolveStatus.Converged
            : Progress();
    }

    protected override SolveStatus? Start(bool warm)
    {
        _hintCount = warm ? Ranking<T>.Largest(Estimate.Span, _hints).Length : 0;
        _hintsTried = 0;
        _ending = null;
        _enough = plan.Enough(Measurements.RankLeft(plan.Design.Rank));
        _cost = plan.Design.CostFor(Measurements);
        refitter.Load(Measurements);
        matcher.Start();
        _goal = Math.Max(_cost.Floor * Set.TargetEnergy, _cost.Rows * NoiseVarianceOf(plan.Options.Noise ?? 0));
        _cut = new PathCut(_cost);
        return Progress();
    }

    protected override void Publish()
    {
        if (_ending is null)
        {
            Set.Scatter(Estimate.Span);
        }
    }

    protected override Ending Finish(SolveStatus status) => _ending ??= FitSupport(status);

    protected override void Measure(ReadOnlySpan<T> s, Span<T> y) => refitter.Measure(s, y);

    private Ending FitSupport(SolveStatus status)
    {
        if (Iterations == 0 && status != SolveStatus.Converged)
        {
            // Stopped before the first step, so the last estimate is the caller's start.
            return new Ending(status);
        }

        bool settled = status == SolveStatus.Converged, fitted = Set.Misfit <= _cost.Floor;
        if (settled && ByCriterion && !fitted)
        {
            Set.Truncate(_cut.BestCount);
        }

        Fit fit = Set.Conclude(Estimate.Span);
        if (settled && fitted && TryExact() is { } exact)
        {
            refitter.Candidate.CopyTo(Estimate.Span);
            return certificate.Of(exact, Measurements, Limits);
        }

        Ending ending = FitError.Of(status, fit, Estimate.Span, plan.Design, Measurements);
        return fitted ? ending.Within(Limits) : ending;
    }

    /// <summary>
    /// A few long rows can drown the residual of the others, so where rows differ, the fit is made again with equal ones.
    /// </summary>
    private Fit? TryExact()
    {
        Estimate.Span.CopyTo(refitter.Candidate);
        return plan.Design.Balanced == plan.Design.Plain
            ? refitter.Prune(plan.Design.ExactnessFor(Measurements), Limits)
            : refitter.TryExact(Measurements, Limits);
    }

    private SolveStatus? Progress()
    {
        if (Set.Energy <= _goal || Set.Count >= _enough)
        {
            return SolveStatus.Converged;
        }

        return Set.Count == Set.Capacity ? SolveStatus.IterationLimit : null;
    }
}
