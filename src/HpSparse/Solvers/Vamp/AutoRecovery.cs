using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Selection;

namespace HpSparse.Solvers.Vamp;

/// <summary>The default solver's course: the loop; the referee if the loop's answer is in doubt; and the verdict.</summary>
internal sealed class AutoRecovery<T> : ProjectingRecovery<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A loop that has not settled after this many steps will not.</summary>
    private const int Patience = 200;

    /// <summary>The loop has settled when a step is this share of its uncertainty.</summary>
    private const double SettledShare = 0.003;

    /// <summary>After a try for an exact fit has failed, the uncertainty must fall this far before the next.</summary>
    private const double NextTry = 1e-3;

    /// <summary>With an error this large, most of the signal was written off as noise.</summary>
    private const double LargeError = 0.3;

    private readonly AutoPlan<T> _plan;
    private readonly Vamp<T> _loop;
    private readonly Referee<T> _referee;
    private readonly LoopProposer<T> _own;
    private readonly IProposer<T>[] _proposers;
    private readonly Buffer<T> _scratch;
    private double _tryBelow;
    private Ruling? _exactFit;

    public AutoRecovery(
        AutoPlan<T> plan, Referee<T> referee, Func<ProjectingRecovery<T>, Vamp<T>, IProposer<T>[]> createProposers, bool alone)
        : base(plan.Prepared.Shape, plan.Options.MaxIterations ?? Patience, plan.Projector, alone)
    {
        _plan = plan;
        _referee = referee;
        _scratch = new Buffer<T>(plan.Prepared.Operator.ScratchLength);
        _loop = plan.CreateLoop(State);
        _own = new LoopProposer<T>(this, _loop);
        _proposers = [_own, .. createProposers(this, _loop)];
    }

    public override Span<T> Point => _loop.Point;

    /// <summary>Whether the latest answer is the loop's own, on a problem well within its reach; or the caller's limits ended it.</summary>
    public bool NeededNoReferee { get; private set; }

    private double? NoiseVariance => _plan.Options.Noise is { } noise ? NoiseVarianceOf(noise) : null;

    private bool HasSettled => _plan.Options.Tolerance is { } tolerance
        ? RelativeStep * Math.Sqrt(Vectors<T>.Energy(Estimate.Span)) < FromSignalUnits(tolerance)
        : _loop.HasSettled(SettledShare) && !_loop.TryRefine();

    public override Span<T> BeforeProjection() => _loop.BeforeProjection();

    [MethodImpl(Jit.Hot)]
    public override SolveStatus? AfterProjection()
    {
        _loop.AfterProjection(Estimate.Span);
        if (_loop.HasDiverged)
        {
            Estimate.Span.Clear();
            return SolveStatus.Diverged;
        }

        RelativeStep = _loop.Energy > 0 ? Math.Sqrt(_loop.Change / _loop.Energy) : 0;
        if (_loop.RelativeUncertainty < _tryBelow)
        {
            _tryBelow = NextTry * _loop.RelativeUncertainty;
            _referee.Open(this, noiseVariance: null);
            _exactFit = _own.ProposeExact(_referee) ? AdoptRuling() : null;
        }

        return _exactFit is not null || HasSettled ? SolveStatus.Converged : null;
    }

    protected override SolveStatus? Start(bool warm)
    {
        _tryBelow = Vamp<T>.Clean;
        _exactFit = null;
        NeededNoReferee = false;

        if (_plan.Design.IsNonNegative)
        {
            Vectors<T>.Rectify(Estimate.Span);
        }

        // Only a start's largest entries are believed. In full it might satisfy As = y, and be taken for the answer.
        Span<int> believed = warm ? _referee.Refitter.Rank(Estimate.Span, Projector.Rank / 3) : [];

        // A single equation cannot tell signal from noise, or one column from another.
        bool starts = Projector.Rank > 1 && _loop.Start(Estimate.Span, believed, _plan.ScheduleFor(NoiseVariance));
        return starts ? null : SolveStatus.Converged;
    }

    protected override Ending Finish(SolveStatus status)
    {
        Ending ending = _exactFit?.Ending ?? Posterior(status);
        bool isCallersLimit = status == SolveStatus.IterationLimit && _plan.Options.MaxIterations is not null;
        if (isCallersLimit || status is SolveStatus.TimeLimit or SolveStatus.Cancelled)
        {
            NeededNoReferee = true;
            return ending;
        }

        var outcome = new LoopOutcome<T>(_plan, _loop, ending, hasRun: Iterations > 0, _exactFit);
        Doubt doubt = outcome.Assess(mayBeClean: !(NoiseVariance > 0));
        NeededNoReferee = (doubt & ~Doubt.NearlyExact) == 0 && !outcome.IsCrowded && !(ending.Error > LargeError);
        if (doubt != Doubt.None)
        {
            _referee.Open(this, NoiseVariance);
            _referee.Hear(_proposers, doubt);
            ending = _referee.Ruling.Strength > outcome.Strength ? AdoptRuling().Ending : ending;
        }

        return Verdict.Within(Limits, WithinSparsity(ending));
    }

    protected override void Measure(ReadOnlySpan<T> s, Span<T> y)
    {
        if (_plan.Design.HoldsColumns)
        {
            _referee.Refitter.Measure(s, y);
        }
        else
        {
            _plan.Prepared.Operator.Apply(s[..Estimate.Length], y[..Measurements.Length], _scratch.Span);
        }
    }

    private Ending Posterior(SolveStatus status)
    {
        if (Iterations == 0 || status == SolveStatus.Diverged)
        {
            return new Ending(status);
        }

        double error = Verdict.RelativeError(_loop.UncertaintyInGivenColumns(), Vectors<T>.Energy(Estimate.Span));
        return new Ending(status, _loop.CopySignificant(Estimate.Span, _referee.Proposal), _loop.Freedom, error);
    }

    private Ruling AdoptRuling()
    {
        _referee.Best.CopyTo(Estimate.Padded);
        return _referee.Ruling;
    }

    /// <summary>Given K, the answer is a least-squares fit on at most K columns.</summary>
    private Ending WithinSparsity(Ending ending)
    {
        if (_plan.SparseEntries is not { } sparsity || ending.Status == SolveStatus.Diverged || IsSparseFit())
        {
            return ending;
        }

        Refitter<T> refitter = _referee.Refitter;
        Estimate.Span.CopyTo(refitter.Candidate);
        refitter.KeepLargest(sparsity);
        Fit fit = refitter.Refit(Measurements, Limits);
        if (Limits.Reached is not null)
        {
            return ending;
        }

        refitter.Candidate.CopyTo(Estimate.Span);
        return Verdict.OfFit(ending.WithoutClaims().Status, fit, _plan.Design.CostFor(Measurements, NoiseVariance), _plan.Design.Rank);

        bool IsSparseFit() =>
            ending is { Freedom: null, Support: not null } && Shape.CountUnknowns(Estimate.Span) <= _plan.Options.Sparsity;
    }
}
