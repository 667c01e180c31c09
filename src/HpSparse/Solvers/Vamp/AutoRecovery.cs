using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Selection;

namespace HpSparse.Solvers.Vamp;

/// <summary>The default solver's course: pass messages, fit exactly as soon as that looks possible, and try harder only where there is reason to.</summary>
internal sealed partial class AutoRecovery<T> : ProjectingRecovery<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Messages that have not settled after this many steps will not.</summary>
    private const int Patience = 200;

    /// <summary>Below this relative uncertainty the data may be free of noise, and an exact fit is worth a try.</summary>
    private const double Clean = 1e-5;

    private readonly AutoPlan<T> _plan;
    private readonly Vamp<T> _messages;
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
        _messages = new Vamp<T>(plan, State);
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

    /// <summary>The shortest least-squares answer, which may still be sparse.</summary>
    private Ending LeastSquares()
    {
        Span<T> s = Estimate.Span;
        s.Clear();
        State.Gain.Span.Fill(T.One);
        Projector.Project(Estimate.Padded, State, Limits);
        bool settled = Projector.Settle(Estimate.Padded, State, Limits);
        _plan.ToGivenColumns(s);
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
