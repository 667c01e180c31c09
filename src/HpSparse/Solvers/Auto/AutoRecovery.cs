using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Certificates;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Vamp;
using HpSparse.Solvers.Vamp.Denoisers;

namespace HpSparse.Solvers.Auto;

/// <summary>One problem in the default solver: its iterations are those of the loop, and the <see cref="Course{T}"/> finishes it.</summary>
internal sealed class AutoRecovery<T> : ProjectingRecovery<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int DefaultIterations = 200;

    /// <summary>Up to this relative uncertainty, even a few rows leave the loop no room to go wrong.</summary>
    private const double Quiet = 1e-3;

    /// <summary>A step whose error is this many times the least so far has overshot. Less is the jitter of its estimate.</summary>
    private const double Setback = 1.5;

    /// <summary>The energy that y shows of a few dozen entries is off by about this share.</summary>
    private const double PlainlyMissing = 0.1;

    /// <summary>How often a solve starts again because its answer has changed the rows.</summary>
    private const int Reviews = 8;

    private readonly AutoPlan<T> _plan;
    private readonly Course<T> _course;
    private readonly PosteriorDenoiser<T> _denoiser;
    private readonly GeneralizedStep<T> _generalized;
    private readonly Buffer<T> _scratch;

    /// <summary>What a limit falls back on: the loop's best step so far, or the answer before a review.</summary>
    private readonly Buffer<T> _best;
    private (double Error, Ending Ending) _bestStep;

    public AutoRecovery(AutoPlan<T> plan, Course<T> course, bool alone)
        : base(plan.Prepared.Shape, plan.Options.MaxIterations ?? DefaultIterations, plan.Projector, alone)
    {
        _plan = plan;
        _course = course;
        _scratch = new Buffer<T>(plan.Prepared.Operator.ScratchLength);
        _best = new Buffer<T>(Estimate.Length, zeroed: false);
        _denoiser = plan.Loop.CreateDenoiser();
        _generalized = new GeneralizedStep<T>(plan.Loop.Factors, State, Readings, Measurements);
        Loop = plan.Loop.CreateLoop(State, _denoiser, _generalized);
        Weighted = course.Weighted;
    }

    public Vamp<T> Loop { get; }

    public override Span<T> Point => Loop.Point;

    /// <summary>Whether the latest answer is the loop's own, on a problem well within its reach; or the caller's limits ended it.</summary>
    public bool WasEasy { get; private set; }

    /// <summary>The simplest exact fit so far, which is then the estimate.</summary>
    public ExactFit? ExactFit { get; private set; }

    /// <summary>Whether a better answer may be found, and there is time to look.</summary>
    public bool IsOpen => ExactFit is not { IsSparsest: true } && Limits.Reached is null;

    /// <summary>σ², if the caller gave it.</summary>
    public double? NoiseVariance => _plan.Options.Noise is { } noise ? NoiseVarianceOf(noise) : null;

    public override Span<T> BeforeProjection() => Loop.BeforeProjection();

    [MethodImpl(Jit.Hot)]
    public override SolveStatus? AfterProjection()
    {
        LoopState state = Loop.AfterProjection(Estimate.Span);
        RelativeStep = Loop.RelativeStep;
        if (state != LoopState.Running && IsDamaged && _generalized.Output.MarkOutliers())
        {
            Measurements.Reweigh();
        }

        if (Status is null && Limits.CanBeReached && Loop.Error < _bestStep.Error)
        {
            Estimate.Span.CopyTo(_best.Span);
            _bestStep = (Loop.Error, new(default, Freedom: Loop.Freedom, Error: Ending.RelativeError(Loop.Uncertainty, Loop.Energy)));
        }

        switch (state)
        {
            case LoopState.Clean:
                Loop.CopySignificant(Estimate.Span, _course.Refitter.Candidate);
                return TryExact() ? SolveStatus.Converged : null;
            case LoopState.Diverged:
                Estimate.Span.Clear();
                return SolveStatus.Diverged;
            default:
                return state == LoopState.Running ? null : state == LoopState.Settled ? SolveStatus.Converged : SolveStatus.IterationLimit;
        }
    }

    /// <summary>Takes the exact fit that the candidate's support leads to, if there is one and it is the simplest so far.</summary>
    public bool TryExact()
    {
        ExactFit? fit = NoiseVariance > 0 ? null : _course.Certificate.TryBeat(ExactFit, Measurements, Limits);
        if (fit is not null && IsDamaged)
        {
            _course.Refitter.Candidate.CopyTo(Point);
            fit = DamageReview<T>.Confirms(this, Point) ? fit : null;
        }

        if (fit is not null)
        {
            ExactFit = fit;
            _course.Refitter.Candidate.CopyTo(Estimate.Span);
        }

        return fit is not null;
    }

    protected override SolveStatus? Start(bool warm)
    {
        ExactFit = null;
        WasEasy = false;
        _bestStep = (double.PositiveInfinity, default);
        if (_plan.Design.IsNonNegative)
        {
            Vectors<T>.Rectify(Estimate.Span);
        }

        // Only a start's largest entries are believed. In full it might satisfy As = y, and be taken for the answer.
        Span<int> believed = warm ? _course.Refitter.Rank(Estimate.Span, Rank / 3) : [];
        Schedule schedule = _plan.Loop.Schedule(Rank, NoiseVariance);
        if (_plan.Options is { Tolerance: not null } or { MaxIterations: not null })
        {
            double? tolerance = _plan.Options.Tolerance is { } step ? FromSignalUnits(step) : null;
            schedule = schedule with { Tolerance = tolerance, Patience = int.MaxValue };
        }

        // A single equation cannot tell signal from noise, or one column from another.
        return Rank > 1 && Loop.Start(Estimate.Span, believed, schedule) == LoopState.Running ? null : SolveStatus.Converged;
    }

    protected override Ending Finish(SolveStatus status)
    {
        int dropped = Measurements.Weights.Dropped;
        Ending answer = Conclude(status);
        if (!WasEasy)
        {
            answer = IsDamaged ? Review(answer, dropped) : answer;
        }
        else if (answer.IsCutShort && ExactFit is null && Loop.Error > Setback * _bestStep.Error)
        {
            _best.Span.CopyTo(Estimate.Span);
            answer = _bestStep.Ending with { Status = answer.Status };
        }

        // A limit or a large support can leave the loop's answer where it smears entries over their twins, and it does not know how much.
        return _plan.Loop.HasTwins && answer is { Freedom: not null, Error: { } error } && Loop.MissingShare > PlainlyMissing
            ? answer with { Error = Math.Max(error, Math.Sqrt(Loop.MissingShare)), HasMoments = false }
            : answer;
    }

    /// <summary>Only on a random matrix does the loop predict the measurements well enough to tell outliers from peaks.</summary>
    protected override void Screen(in Limits limits)
    {
        _generalized.Output.TrustsMarks = _plan.Kind != MatrixKind.Random;
        if (_generalized.Output.TrustsMarks)
        {
            _course.Outliers.Run(Readings, Measurements, limits);
        }
        else
        {
            Triage<T>.MarkFarValues(Readings);
        }
    }

    protected override void Measure(ReadOnlySpan<T> s, Span<T> y)
    {
        if (_plan.Design.HoldsColumns)
        {
            _course.Refitter.Measure(s, y);
        }
        else
        {
            _plan.Prepared.Operator.Apply(s[..Estimate.Length], y[..Measurements.Length], _scratch.Span);
        }
    }

    /// <summary>An answer may show that it was fitted to the wrong rows. The problem is then solved again on better ones.</summary>
    /// <param name="answer">The first answer.</param>
    /// <param name="dropped">How many rows the loop left out of it.</param>
    private Ending Review(Ending answer, int dropped)
    {
        if (Iterations == 0)
        {
            // No loop has started the likelihood on this problem.
            _generalized.Output.Reset(NoiseVariance, firstShare: 0);
        }

        for (int round = 0; round < Reviews && IsOpen; round++)
        {
            // An exact fit has chosen its rows already. Those that it has won back may make its proof.
            bool hasNewRows = ExactFit is null
                ? DamageReview<T>.ChangesRows(this, answer, _generalized.Output)
                : Measurements.Weights.Dropped < dropped;
            if (!hasNewRows && !(TriesEveryStage && round == 0))
            {
                break;
            }

            Measurements.Reweigh();
            dropped = Measurements.Weights.Dropped;
            answer = SolveAgain(answer);
        }

        bool mayBeFarOff = answer.Status != SolveStatus.Exact
            && _course.Outliers.MayHidePeak(Readings, Measurements, _course.Refitter.Rank(Estimate.Span, answer.Support ?? 0));
        return mayBeFarOff ? answer.WithoutClaims() : answer;
    }

    /// <summary>If a limit cuts that short, the answer stays what it was.</summary>
    private Ending SolveAgain(Ending answer)
    {
        Estimate.Span.CopyTo(_best.Span);
        SolveStatus? status = Start(warm: false);
        for (int step = 1; status is null; step++)
        {
            status = Step() ?? (step == DefaultIterations ? SolveStatus.IterationLimit : Limits.Reached);
        }

        Ending next = Conclude(status.Value);
        if (!next.IsCutShort)
        {
            return next;
        }

        _best.Span.CopyTo(Estimate.Span);
        return answer with { Status = next.Status, HasMoments = false };
    }

    private Ending Conclude(SolveStatus status)
    {
        Ending ending = ExactFit?.Ending ?? EndingOfLoop(status);
        if (ExactFit is not null)
        {
            // In a batch, other problems have used the candidate since.
            Estimate.Span.CopyTo(_course.Refitter.Candidate);
        }

        bool isCallersLimit = status == SolveStatus.IterationLimit && _plan.Options.MaxIterations is not null;
        WasEasy = isCallersLimit || status is SolveStatus.TimeLimit or SolveStatus.Cancelled;
        if (WasEasy)
        {
            return ending;
        }

        (MatrixKind kind, LoopEnd end) = (KindAsItShowed(), Classify(ending));
        bool isInReach = (kind, end) is (_, LoopEnd.Certified) or (MatrixKind.Random, LoopEnd.Settled or LoopEnd.Vague);
        WasEasy = isInReach && !TriesEveryStage
            && !(ending.Error > AutoPlan<T>.LargeError) && !(ending.Support > _plan.Loop.SparseEntries);
        return _plan.IsUnfactorized && !WasEasy ? ending : _course.Finish(this, kind, end, ending).Within(Limits);
    }

    /// <summary>Leaves the loop's support as the candidate, and its moments where the caller asked for them.</summary>
    private Ending EndingOfLoop(SolveStatus status)
    {
        Span<T> support = _course.Refitter.Candidate;
        if (Iterations == 0 || status == SolveStatus.Diverged)
        {
            support.Clear();
            return new Ending(status);
        }

        if (Uncertainty.IsWanted)
        {
            Span<T> variances = Uncertainty.Variances(_course.Refitter.Spare);
            _denoiser.Describe(Point[..support.Length], Loop.Error, variances, Uncertainty.Probabilities(support));

            // A variance takes its column's scale twice.
            _plan.Spectrum.ToGivenColumns(variances);
            _plan.Spectrum.ToGivenColumns(variances);
        }

        double error = Ending.RelativeError(Loop.UncertaintyInGivenColumns(), Vectors<T>.Energy(Estimate.Span));
        double? noise = IsDamaged ? _generalized.Output.Noise : null;
        return new Ending(status, Loop.CopySignificant(Estimate.Span, support), Loop.Freedom, error) { Noise = noise, HasMoments = true };
    }

    /// <summary>
    /// A matrix that looked random is not if the answer uses a twin. Nor are a few rows enough to average over, unless next to
    /// no uncertainty is left.
    /// </summary>
    private MatrixKind KindAsItShowed()
    {
        bool hasFewRows = Rank <= AutoPlan<T>.SmallRank && !(ExactFit is null && Loop.RelativeUncertainty < Quiet);
        bool hasTwin = _plan.Design.HasTwinIn(_course.Refitter.Candidate);
        return _plan.Kind is MatrixKind.Random or MatrixKind.Steep && (hasTwin || hasFewRows) ? MatrixKind.Structured : _plan.Kind;
    }

    private LoopEnd Classify(Ending ending) =>
        Iterations == 0 ? LoopEnd.Idle
        : ExactFit is { } fit ? (fit.IsSparsest ? LoopEnd.Certified : LoopEnd.Exact)
        : ending.Status != SolveStatus.Converged ? LoopEnd.Unsettled
        : 2 * Loop.Freedom > Rank ? (_plan.Loop.Layout.HasBands || Loop.HadGoodStart ? LoopEnd.Compressible : LoopEnd.Crowded)
        : ending.Error > AutoPlan<T>.LargeError || 3 * Loop.Freedom > Rank ? LoopEnd.Vague
        : LoopEnd.Settled;
}
