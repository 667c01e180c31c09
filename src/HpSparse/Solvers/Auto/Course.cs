using HpSparse.Memory;
using HpSparse.Solvers.Auto.Starts;
using HpSparse.Solvers.Certificates;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Posterior;
using HpSparse.Solvers.Projection;

namespace HpSparse.Solvers.Auto;

/// <summary>Takes a problem along its <see cref="Route"/>: through the starts to an exact fit, or else to the route's estimator.</summary>
internal sealed class Course<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly AutoPlan<T> _plan;
    private readonly PosteriorEstimator<T>? _posterior;
    private readonly PosteriorEstimator<T>? _separatePosterior;
    private readonly SubsetEstimator<T> _subset;
    private readonly ZapEstimator<T>? _zap;
    private readonly (Start Kind, IStart<T>? Method)[] _starts;
    private readonly Buffer<T> _loopSupport;

    public Course(AutoPlan<T> plan)
    {
        WorkingSet<T>? set = WorkingSet = plan.Sampler is null ? null : new(plan.Sampler);
        Certificate = Certificate<T>.For(plan.Design, plan.Capacity);
        _plan = plan;
        _posterior = set is null ? null : new(plan, set, Refitter);
        _separatePosterior = plan.SeparateSampler is { } separate ? new(plan, new WorkingSet<T>(separate), Refitter) : null;
        _subset = new SubsetEstimator<T>(plan, set, Refitter);

        // Under a blur, conjugate gradients take a hundred steps for each of ZAP's, and leave it only magnified noise.
        bool projectsWell = !(plan.Loop.SmearsEntries && plan.Spectrum.IsFlat);
        _zap = projectsWell && plan is { OneSignal: null, Sampler: null or { IsCramped: true } } ? new(plan, Refitter) : null;
        Weighted = new WeightedProjection<T>(plan.OnUnitColumns());
        Outliers = new(plan.Design.Uncompressed ?? plan.Design.Plain, plan.Design.Rows + plan.Prepared.Shape.Centring.Count);
        _loopSupport = new Buffer<T>(plan.Design.Columns);
        _starts =
        [
            (Start.LeastSquares, new LeastSquaresStart<T>(plan.Spectrum, plan.Design.Plain)),
            (Start.Coupled, plan.OneSignal is { } one ? new CoupledStart<T>(one, plan.Options.Signals) : null),
            (Start.Noiseless, new NoiselessStart<T>(plan.Loop)),
            (Start.Lasso, set is null ? null : new LassoStart<T>(set)),
        ];
    }

    public Certificate<T> Certificate { get; }

    public WorkingSet<T>? WorkingSet { get; }

    public WeightedProjection<T> Weighted { get; }

    public OutlierPursuit<T> Outliers { get; }

    public Refitter<T> Refitter => Certificate.Refitter;

    /// <summary>Replaces the loop's estimate if its route leads to a better one. The candidate is the loop's support.</summary>
    public Ending Finish(AutoRecovery<T> problem, MatrixKind kind, LoopEnd end, Ending ending)
    {
        // How many entries the loop found says little if it did not settle, or smeared them over twins or over bands that A hardly sees.
        bool isSmeared = end == LoopEnd.Unsettled || _plan.Loop.HasTwins || kind == MatrixKind.Unbalanced;
        PosteriorEstimator<T>? posterior = _posterior?.Takes(problem) == false ? _separatePosterior : _posterior;
        var route = Route.For(kind, end, canSample: posterior is not null && (isSmeared || posterior.HasRoomFor(ending.Support)));
        if (problem.TriesEveryStage && problem.IsOpen)
        {
            Rehearse(problem, posterior, ending);
        }

        return Follow(problem, posterior, route, Route.For(kind, end, canSample: false).Estimator, ending);
    }

    /// <param name="problem">The problem.</param>
    /// <param name="posterior">The sampler that takes its weights, if any.</param>
    /// <param name="route">The route.</param>
    /// <param name="fallback">What answers if the route's posterior is no guide.</param>
    /// <param name="ending">That of the loop.</param>
    private Ending Follow(AutoRecovery<T> problem, PosteriorEstimator<T>? posterior, Route route, Estimator fallback, Ending ending)
    {
        bool searches = route.Estimator != Estimator.Loop || ending.Support > _plan.Loop.SparseEntries;
        bool showsNoise = problem.Loop.ShowsNoise;
        if (searches && posterior is not null)
        {
            posterior.Load(problem);
            showsNoise |= posterior.ShowsNoise;
        }

        route = route with { Starts = showsNoise ? Start.None : route.Starts };
        if (route != default)
        {
            Refitter.Candidate.CopyTo(_loopSupport.Span);
            TryStarts(problem, route.Starts);
            Ending? sampled = route.Estimator == Estimator.Posterior ? Sample(posterior!, problem, route) : null;
            ending = sampled ?? Estimate(problem, route.Estimator == Estimator.Posterior ? fallback : route.Estimator, ending);
            bool isPoor = problem.IsOpen && !(sampled?.Error <= AutoPlan<T>.LargeError);
            ending = route.TriesZap && isPoor && _zap is not null ? _zap.Improve(problem, ending) : ending;
        }

        bool isFinal = problem.ExactFit is not null && !(ending.Support > _plan.Loop.SparseEntries);
        return isFinal ? ending : _subset.Restrict(problem, ending, searches);
    }

    /// <summary>Runs the stages that some problem on this matrix may need, since a few made-up ones would not reach them all.</summary>
    private void Rehearse(AutoRecovery<T> problem, PosteriorEstimator<T>? posterior, Ending ending)
    {
        Estimator estimator = posterior is null ? Estimator.Loop : Estimator.Posterior;
        Follow(problem, posterior, new Route(Start.None, estimator, MustBeSparse: true), Estimator.Loop, ending);
        TryStarts(problem, Start.LeastSquares | Start.Coupled | Start.Noiseless | (posterior is null ? Start.None : Start.Lasso));
        Estimate(problem, _plan.Kind == MatrixKind.Unbalanced ? Estimator.Shrinkage : Estimator.Loop, ending);
        Estimate(problem, Estimator.LeastSquares, ending);
        _zap?.Improve(problem, ending);
    }

    private void TryStarts(AutoRecovery<T> problem, Start starts)
    {
        foreach ((Start kind, IStart<T>? method) in _starts)
        {
            if ((starts & kind) != 0 && method is not null && problem.IsOpen && !(problem.NoiseVariance > 0))
            {
                _loopSupport.Span.CopyTo(Refitter.Candidate);
                _ = method.TryFind(problem, problem.Loop, Refitter.Candidate) && problem.TryExact();
            }
        }
    }

    /// <summary>Null if there is no need, no time or no room.</summary>
    private Ending? Sample(PosteriorEstimator<T> posterior, AutoRecovery<T> problem, Route route)
    {
        if (!problem.IsOpen || !posterior.TrySample(problem, problem.ExactFit is null ? _loopSupport.Span : problem.Estimate.Span))
        {
            return null;
        }

        _ = posterior.MayBeExact && problem.TryExact();
        bool isNoGuide = posterior.IsNoGuide(problem.Limits) || (route.MustBeSparse && posterior.FadesOut);
        return problem.ExactFit?.Ending.Status == SolveStatus.Exact || isNoGuide ? null : posterior.Conclude(problem);
    }

    private Ending Estimate(AutoRecovery<T> problem, Estimator estimator, Ending ofLoop) => problem.ExactFit?.Ending ?? estimator switch
    {
        _ when problem.Limits.Reached is not null => ofLoop,
        Estimator.LeastSquares => LeastSquaresEstimator<T>.Write(problem, _plan),
        Estimator.Shrinkage => ShrinkageEstimator<T>.Write(problem, _plan.Loop.Layout, Refitter.Spare),
        _ => ofLoop,
    };
}
