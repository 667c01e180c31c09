using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers;

/// <summary>The default solver's course: pass messages, fit exactly as soon as that looks possible, and try harder only where there is reason to.</summary>
internal sealed class AutoRecovery<T> : ProjectingRecovery<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Messages that have not settled after this many steps will not.</summary>
    private const int Patience = 200;

    /// <summary>Below this relative uncertainty the data may be free of noise, and an exact fit is worth a try.</summary>
    private const double Clean = 1e-5;

    /// <summary>Messages rest on averages over many rows. Up to this rank they may take a clean signal for noise, and a search costs little.</summary>
    private const int SmallRank = 48;

    private readonly AutoPlan<T> _plan;
    private readonly MessagePassing<T> _messages;
    private readonly Refitter<T> _refitter;
    private readonly GreedySearch<T>? _search;
    private readonly ZapDetour<T> _detour;
    private readonly Buffer<T> _scratch;
    private double _nextAttempt;
    private Ending? _exact;

    public AutoRecovery(AutoPlan<T> plan, Refitter<T> refitter, GreedySearch<T>? search, bool alone)
        : base(plan.Prepared.Shape, plan.Options.MaxIterations ?? Patience, plan.Projector, alone)
    {
        (_plan, _refitter, _search) = (plan, refitter, search);
        _messages = new MessagePassing<T>(plan, State);
        _detour = new ZapDetour<T>(plan);
        _scratch = new Buffer<T>(plan.Prepared.Operator.ScratchLength);
    }

    public override Span<T> Point => _messages.Point;

    private double? NoiseVariance => _plan.Options.Noise is { } noise ? Math.Pow(FromMeasurementUnits(noise), 2) : null;

    public override Span<T> BeforeProjection() => _messages.BeforeProjection();

    [MethodImpl(Jit.Hot)]
    public override SolveStatus? AfterProjection()
    {
        _messages.AfterProjection(Estimate.Span);
        if (_messages.HasBlownUp)
        {
            Estimate.Span.Clear();
            return SolveStatus.Diverged;
        }

        RelativeStep = _messages.Energy > 0 ? Math.Sqrt(_messages.Change / _messages.Energy) : 0;
        if (_messages.Uncertainty < _nextAttempt * _messages.Energy)
        {
            _nextAttempt = 1e-3 * _messages.Uncertainty / _messages.Energy;
            _exact = Adopt(TryExact(Estimate.Span));
        }

        bool settled = _plan.Options.Tolerance is { } tolerance
            ? RelativeStep * Math.Sqrt(Vectors<T>.Energy(Estimate.Span)) < FromSignalUnits(tolerance)
            : _exact is null && _messages.HasSettled(0.003) && !_messages.LookDeeper();
        return _exact?.Status ?? (settled ? SolveStatus.Converged : null);
    }

    protected override SolveStatus? Start(bool warm)
    {
        (_nextAttempt, _exact) = (Clean, null);

        // A single equation cannot tell signal from noise or one column from another, and N of them leave nothing to choose.
        if (Projector.Rank <= 1 || Projector.Rank == _plan.Columns)
        {
            return SolveStatus.Converged;
        }

        // Only a start's largest entries are believed. In full it might satisfy As = y, and be taken for the answer.
        Span<int> believed = warm ? _refitter.Rank(Estimate.Span, Projector.Rank / 3) : [];
        return _messages.Start(Estimate.Span, believed, NoiseVariance) ? null : SolveStatus.Converged;
    }

    protected override Ending Finish(SolveStatus status)
    {
        bool stoppedByCaller = status is SolveStatus.TimeLimit or SolveStatus.Cancelled || (status == SolveStatus.IterationLimit && _plan.Options.MaxIterations is not null);
        if (stoppedByCaller)
        {
            return Iterations > 0 ? Posterior(status) : new Ending(status);
        }

        Ending ending = _exact ?? (Iterations > 0 ? Conclude(status) : LeastSquares());
        if (_plan.Options.Sparsity is { } sparsity && ending.Status != SolveStatus.Diverged && (ending.Status != SolveStatus.Exact || ending.Support > sparsity))
        {
            _refitter.KeepLargest(Estimate.Span, sparsity);
            int support = _refitter.Fit(Measurements.Span, Limits);
            _refitter.Candidate.CopyTo(Estimate.Span);
            ending = new Ending(ending.Status == SolveStatus.Exact ? SolveStatus.Converged : ending.Status, support);
        }

        // A search or a fit that was cut short has not shown what it would have.
        return ending.Status != SolveStatus.Exact && Limits.Reached is { } reached ? ending with { Status = reached } : ending;
    }

    protected override void Measure(Span<T> y) => _plan.Prepared.Operator.Apply(Estimate.Span, y[..Measurements.Length], _scratch.Span);

    /// <summary>After the messages have settled, stalled or blown up without an exact fit.</summary>
    private Ending Conclude(SolveStatus status)
    {
        Ending posterior = Posterior(status);
        bool settled = status == SolveStatus.Converged, mayBeClean = !(NoiseVariance > 0);
        bool reliable = settled && !_plan.HasAlikeColumns && !_messages.HasOvershot;
        double doubt = _messages.Uncertainty / _messages.Energy;

        // With more doubt the noise is plain to see, unless the messages are not to be trusted.
        bool nearlyClean = posterior.Freedom < Projector.Rank / 2.0 && (doubt < 10 * Clean || !reliable || Projector.Rank <= SmallRank);
        if (settled && mayBeClean && nearlyClean && Adopt(TryExact(Estimate.Span)) is { } exact)
        {
            return exact;
        }

        if (_search is null && (_messages.HasOvershot || status == SolveStatus.Diverged))
        {
            return Detour(posterior);
        }

        // Much doubt, spread over many entries, is how a signal near the recovery limit looks, when the messages took part of it for noise.
        bool crowded = posterior.Freedom > Projector.Rank / 2.0 && doubt > 0.003 && _plan.BandEnds.Length == 1;
        if (mayBeClean && (crowded || !settled || _plan.IsSteep) && Adopt(Retry(0.93) ?? Retry(0.86)) is { } retried)
        {
            return retried;
        }

        if (_search is null || (reliable && (Projector.Rank > SmallRank || doubt < 1e-3)))
        {
            return posterior;
        }

        ReadOnlySpan<T> y = Measurements.Span;
        if (mayBeClean && Adopt(_search.FindExact(y, State.Target.Span, Estimate.Span, Limits) ?? _search.FindExact(y, State.Target.Span, [], Limits)) is { } found)
        {
            return found;
        }

        if (reliable)
        {
            return posterior;
        }

        var criterion = new Criterion(y.Length, _plan.Columns, Vectors<T>.Energy(y), NoiseVariance ?? 0);
        return new Ending(SolveStatus.Converged, _search.FindBest(y, Estimate.Span, posterior.Support ?? 0, criterion, Limits));
    }

    /// <summary>Takes ZAP's refitted estimate if it is exact or the messages did not settle on one of their own.</summary>
    private Ending Detour(Ending posterior)
    {
        Span<T> s = Point[.._plan.Columns];
        SolveStatus status = _detour.Run(this, _refitter.Candidate, Limits);
        Ending ending = _refitter.Refit(Measurements.Span, s, status, Limits);
        if (ending.Status != SolveStatus.Exact && posterior.Status == SolveStatus.Converged)
        {
            return posterior;
        }

        s.CopyTo(Estimate.Span);
        return ending;
    }

    /// <summary>Passes messages again from the start, this time granting no noise. It leaves the estimate alone.</summary>
    private Ending? Retry(double boldness)
    {
        Span<T> s = _refitter.Candidate;
        _messages.Start([], [], noise: 0, boldness);
        while (_messages.Steps < Patience / 2 && Limits.Reached is null)
        {
            Projector.Project(_messages.BeforeProjection(), State, Limits);
            _messages.AfterProjection(s);
            if (_messages.Uncertainty < Clean * _messages.Energy)
            {
                return TryExact(s);
            }

            if (_messages.HasBlownUp || _messages.HasSettled(1e-6))
            {
                break;
            }
        }

        return null;
    }

    /// <summary>The shortest least-squares answer, which may still be sparse.</summary>
    private Ending LeastSquares()
    {
        Span<T> s = Estimate.Span;
        s.Clear();
        State.Gain.Span.Fill(T.One);
        Projector.Project(Estimate.Padded, State, Limits);
        bool settled = Projector.Settle(Estimate.Padded, State, Limits);
        if (_plan.ColumnScales is { } scales)
        {
            Vectors<T>.Multiply(s, scales, s);
        }

        s.CopyTo(_refitter.Candidate);
        int support = Vectors<T>.Flush(_refitter.Candidate, Real<T>.From(Math.Sqrt(Real<T>.Epsilon)) * Vectors<T>.MaxAbs(s));
        Ending? exact = support <= _refitter.Exactness.MaxSupport ? Adopt(_refitter.TryExact(Measurements.Span, Limits)) : null;
        return exact ?? new Ending(settled ? SolveStatus.Converged : SolveStatus.IterationLimit, Projector.Rank);
    }

    private Ending? TryExact(ReadOnlySpan<T> s) =>
        _messages.CopySignificant(s, _refitter.Candidate) <= _refitter.Exactness.MaxSupport ? _refitter.TryExact(Measurements.Span, Limits) : null;

    /// <summary>Takes the refitter's candidate as the estimate, if it came with an ending.</summary>
    private Ending? Adopt(Ending? ending)
    {
        if (ending is not null)
        {
            _refitter.Candidate.CopyTo(Estimate.Span);
        }

        return ending;
    }

    private Ending Posterior(SolveStatus status) => new(status, _messages.CopySignificant(Estimate.Span, _refitter.Candidate), _messages.Freedom);
}
