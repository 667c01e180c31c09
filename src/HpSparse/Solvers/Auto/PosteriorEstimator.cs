using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Posterior;

namespace HpSparse.Solvers.Auto;

/// <summary>Runs the sampler on a problem, and answers with the posterior mean, or with a fit that is as good and has true zeros.</summary>
internal sealed class PosteriorEstimator<T>(AutoPlan<T> plan, WorkingSet<T> set, Refitter<T> refitter)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A fit replaces the mean if that adds at most this share to the expected squared error, of s and of As.</summary>
    private const double Indifference = 0.1;

    /// <summary>A larger share of a support's members is unsure only if the signal has entries of every size.</summary>
    private const double Unsure = 0.05;

    private readonly Sampler<T> _sampler = new(set);
    private readonly Model _model = set.Plan.Model;
    private readonly SpectralTargets<T>? _targets = set.Plan.IsSpectral ? new(set.Plan, plan.Prepared.Operator) : null;
    private readonly Buffer<T> _mean = new(plan.Design.Columns);
    private readonly Buffer<double> _dual = new(set.Plan.Model.Rows);

    private (double Misfit, double Energy) _rounding;
    private int _rank;
    private int _spare;

    /// <summary>
    /// Whether the latest walk ran out of room, or of time before it could beat the loop. That takes one round where the loop smears
    /// entries over their twins.
    /// </summary>
    public bool IsNoGuide(in Limits limits) =>
        _sampler.IsFull || (limits.Reached is not null && _sampler.WholeRounds < (plan.Loop.SmearsEntries ? 1 : Sampler<T>.LeastRounds));

    /// <summary>Whether the members fade into the noise, as a compressible signal's do, so that the size of the support varies.</summary>
    public bool FadesOut => _sampler.Moments.UnsureShare() > Unsure;

    /// <summary>Whether y has more in the directions where A is weak or blind than any signal would put there.</summary>
    public bool ShowsNoise => _spare > 0
        ? set.Gram.Outside > NearlyExact
        : DenseEvidence - DenseSignal.LogEvidenceWithoutNoise(_model, set.Gram) > DescriptionLength.Convincing / 2;

    /// <summary>Whether the support that the walk ended on leaves next to nothing.</summary>
    public bool MayBeExact => set.Support.Misfit < NearlyExact + set.Noise.Floor;

    private double NearlyExact => Math.Sqrt(_rounding.Misfit) * _rounding.Energy;

    private double DenseEvidence => DenseSignal.LogEvidence(_model, set.Gram, set.Noise);

    public bool Takes(AutoRecovery<T> problem) => set.Plan.Takes(problem.Measurements.Weights);

    public bool HasRoomFor(int? support) => !(set.Plan.IsCramped && support >= _model.Capacity * _model.Signals);

    public void Load(AutoRecovery<T> problem)
    {
        Measurements<T> y = problem.Measurements;
        if (_targets is null || problem.IsDamaged)
        {
            set.Load(y.Span, outside: 0, problem.NoiseVariance, _model.Signals == 1 ? y.Weights : y.Weights.OfSignal(0));
        }
        else
        {
            // What least squares leaves is measured, because as a difference of energies it would drown in their rounding.
            bool hasOutside = y.Length > plan.Spectrum.Rank && problem.ProjectZero(plan.Spectrum);
            double outside = hasOutside ? Math.Pow(problem.Residual(problem.Point), 2) : 0;
            set.Load(_targets.Mend(problem.State.Target.Span, y.Span, ref outside), outside, problem.NoiseVariance);
        }

        _rank = set.Plan.IsSpectral ? _model.Rank * _model.Signals : y.RankLeft(plan.Spectrum.Rank);
        _spare = Math.Max(0, y.RankLeft(y.Length) - _rank);
        _rounding = (plan.Design.ExactnessFor(y).Floor, Vectors<T>.Energy(y.Span));
    }

    /// <summary>Leaves the support that the walk ended on as the candidate. False if it failed, or met a proof.</summary>
    public bool TrySample(AutoRecovery<T> problem, ReadOnlySpan<T> start)
    {
        bool isSmeared = plan.Kind == MatrixKind.Smooth && problem.ExactFit is null;
        double rival = _model.HoldsAll ? double.NegativeInfinity : DenseEvidence;
        bool hasAverage = _sampler.TryRun(start, problem.Limits, pauses: !(problem.NoiseVariance > 0), isSmeared, rival);
        if (hasAverage && _sampler.IsPaused)
        {
            set.CopySupportTo(refitter.Candidate);
            problem.TryExact();
            hasAverage = problem.ExactFit is not { IsSparsest: true } && _sampler.TryResume(problem.Limits);
        }

        if (hasAverage && problem.IsOpen && MissedDenseSignal())
        {
            refitter.Candidate.Fill(_model.HoldsAll ? T.One : T.Zero);
            hasAverage = _sampler.TryRun(refitter.Candidate, problem.Limits);
        }

        if (hasAverage)
        {
            set.CopySupportTo(refitter.Candidate);
        }

        return hasAverage;
    }

    /// <summary>An exact fit that could not be certified stays the answer, and the posterior only tells of its rivals.</summary>
    public Ending Conclude(AutoRecovery<T> problem)
    {
        Ending ending = Summarize(problem);
        if (problem.ExactFit is { } exact)
        {
            problem.Uncertainty.Recentre(_mean.Span, problem.Estimate.Span);
            return exact.Ending with { HasMoments = true };
        }

        if (_rank == plan.Design.Columns && ShowsNoNoise(problem))
        {
            return LeastSquaresEstimator<T>.Write(problem, plan);
        }

        _mean.Span.CopyTo(problem.Estimate.Span);
        bool mayFit = problem.IsOpen && plan.Loop.SparseEntries is null && ending.Support <= plan.Capacity;
        if (!mayFit || TryFit(problem, ending) is not { } fit)
        {
            return ending;
        }

        ending = problem.Adopt(refitter.Candidate, ending, fit.Support);
        return fit.Misfit <= _rounding.Misfit && problem.TryExact() ? problem.ExactFit!.Value.Ending : ending;
    }

    /// <summary>
    /// Whether a signal without zeros, as a full support or as the background of an empty one, explains y better than the walk did.
    /// No single flip leads there: entries that are all present hide one another as noise, and those that fit noise prop one another up.
    /// </summary>
    private bool MissedDenseSignal() => _model.HoldsAll
        ? DenseEvidence + _model.LogPriorOfSupport(_model.Groups.Count) > _sampler.FirstScore
        : _sampler.IsBeatenBy(DenseEvidence) && !_sampler.IsFull;

    /// <summary>
    /// Where A determines the signal, least squares has the benefit of the doubt: unless y speaks decisively against there being
    /// neither noise nor zeros, no entry is written off.
    /// </summary>
    private bool ShowsNoNoise(AutoRecovery<T> problem) => !(problem.NoiseVariance > 0) && (_spare == 0
        ? Math.Max(_sampler.Score, DenseEvidence) - DenseSignal.LogEvidenceWithoutNoise(_model, set.Gram) < DescriptionLength.Decisive / 2
        : set.Plan.IsSpectral && set.Gram.Outside <= _rounding.Misfit * _rounding.Energy);

    /// <summary>Writes the mean and the caller's moments, and leaves the entries that are likely present as the candidate.</summary>
    [MethodImpl(Jit.Hot)]
    private Ending Summarize(AutoRecovery<T> problem)
    {
        Moments moments = _sampler.Moments;
        ReadOnlySpan<T> scales = set.Plan.Scales;
        Span<T> allVariances = problem.Uncertainty.Variances(refitter.Spare);
        Span<T> allProbabilities = problem.Uncertainty.Probabilities(refitter.Candidate);
        for (int signal = 0, length = scales.Length; signal < _model.Signals; signal++)
        {
            Span<T> mean = _mean.Span.Slice(signal * length, length), variances = allVariances.Slice(signal * length, length);
            Span<T> probabilities = allProbabilities.Slice(signal * length, length);
            mean.Clear();
            if (moments.BackgroundVariance > 0 && set.Gram.Count < length)
            {
                moments.CopyDual(signal, _dual.Padded);
                set.Correlate(_dual.Padded).CopyTo(mean);
            }

            variances.Fill(Real<T>.From(moments.BackgroundVariance));
            probabilities.Clear();
            for (int column = 0; column < set.Gram.Count; column++)
            {
                int entry = set.EntryOf(column);
                mean[entry] = Real<T>.From(moments.Mean(signal, column));
                variances[entry] = Real<T>.From(moments.Variance(signal, column));
                probabilities[entry] = Real<T>.From(moments.Probability(column));
            }

            Vectors<T>.Multiply(mean, scales, mean);
            Vectors<T>.Multiply(variances, scales, variances);
            Vectors<T>.Multiply(variances, scales, variances);
        }

        if (_model.IsNonNegative)
        {
            Vectors<T>.Rectify(_mean.Span);
        }

        int likely = 0;
        double variance = 0;
        Span<T> candidate = refitter.Candidate;
        for (int entry = 0; entry < candidate.Length; entry++)
        {
            bool isLikely = allProbabilities[entry] > Real<T>.From(0.5);
            candidate[entry] = isLikely ? _mean.Span[entry] : T.Zero;
            likely += isLikely ? 1 : 0;
            variance += Real<T>.ToDouble(allVariances[entry]);
        }

        double error = Ending.RelativeError(variance, Vectors<T>.Energy(_mean.Span));
        return new Ending(SolveStatus.Converged, likely, Error: error) { Noise = moments.NoiseVariance, HasMoments = true };
    }

    /// <summary>Least squares on the candidate, if it is as good an answer as the mean.</summary>
    private Fit? TryFit(AutoRecovery<T> problem, Ending mean)
    {
        Fit fit = refitter.Refit(problem.Measurements, problem.Limits);
        Span<T> difference = problem.Point;
        _mean.Padded.CopyTo(difference);
        Vectors<T>.Axpy(-T.One, refitter.Candidate, difference);
        double share = Math.Pow(mean.Error.GetValueOrDefault(), 2);
        bool isNear = Vectors<T>.Energy(difference) * (1 - share) <= Indifference * share * Vectors<T>.Energy(_mean.Span)
            && Vectors<T>.Energy(problem.Image(difference)) <= Indifference * mean.Noise * (fit.Support + 1);
        return isNear && problem.Limits.Reached is null ? fit : null;
    }
}
