using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Vamp.Likelihoods;

/// <summary>
/// The denoiser on the side of the measurements: it joins a prediction of As with what was read, under the likelihood that the damage
/// calls for, and learns the noise. Its vectors have all M rows, before any contrast.
/// </summary>
internal sealed class OutputDenoiser<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Readings<T> _readings;
    private readonly Likelihood _tame;
    private readonly OutlierLikelihood _contaminated;
    private readonly Scores _scores;
    private readonly Buffer<double> _predictions;
    private readonly Buffer<double> _misses;
    private readonly Buffer<double> _spreads;
    private double _leastNoise;
    private bool _learnsNoise;

    public OutputDenoiser(Readings<T> readings)
    {
        int length = readings.Values.Length;
        _readings = readings;
        (_tame, _contaminated) = Likelihood.Chain(Damage);
        _scores = new Scores(length);
        (_predictions, _misses, _spreads) = (new(length, zeroed: false), new(length, zeroed: false), new(length, zeroed: false));
    }

    /// <summary>σ² at the mean weight.</summary>
    public double Noise { get; private set; }

    /// <inheritdoc cref="OutlierLikelihood.TrustsMarks"/>
    public bool TrustsMarks
    {
        get => _contaminated.TrustsMarks;
        set => _contaminated.TrustsMarks = value;
    }

    private Damage Damage => _readings.Damage;

    private Likelihood Likelihood => Damage.AllowsOutliers ? _contaminated : _tame;

    /// <summary>Starts on a problem, and returns the mean square of the values that fits use.</summary>
    /// <param name="noise">σ², or null to learn it.</param>
    /// <param name="firstShare">The share of that mean square with which a σ² that is learned starts.</param>
    [MethodImpl(Jit.Hot)]
    public double Reset(double? noise, double firstShare)
    {
        ReadOnlySpan<double> weights = Damage.Weights, values = _readings.Values;
        Span<double> spreads = _spreads.Span;
        double energy = 0, total = 0;
        for (int entry = 0; entry < weights.Length; entry++)
        {
            // A clipped value counts here, since it is no larger than the true one.
            double weight = Damage.IsOutlier[Damage.RowOf(entry)] ? 0 : weights[entry];
            (energy, total) = (energy + (weight * values[entry] * values[entry]), total + weight);
            spreads[entry] = 1 / Math.Max(weights[entry], Real<double>.Negligible);
        }

        double power = energy / total;
        _leastNoise = Real<T>.Epsilon * Real<T>.Epsilon * power;
        (Noise, _learnsNoise) = (Math.Max(_leastNoise, noise ?? (firstShare * power)), noise is null);
        Likelihood.Reset(values, power);
        return power;
    }

    /// <summary>
    /// Replaces z = As + N(0, error) with the extrinsic estimate: a stand-in for y, whose noise is white and owes nothing to that of z.
    /// </summary>
    /// <returns>The variance of that noise.</returns>
    [MethodImpl(Jit.Hot)]
    public double Denoise(Span<T> z, double error)
    {
        Score(z, error);
        double curvature = Vectors<double>.Sum(_scores.Curvatures) / z.Length;
        Move(z, 1 / curvature);
        return Math.Max((1 / curvature) - error, _leastNoise);
    }

    /// <summary>Replaces z = As + N(0, error) with the posterior mean of As.</summary>
    public void Impute(Span<T> z, double error)
    {
        Score(z, error);
        Move(z, error);
    }

    /// <summary>Marks the outliers as the latest scores show them, and tells whether that changed any mark.</summary>
    public bool MarkOutliers()
    {
        bool hasChanged = Damage.AllowsOutliers && _contaminated.Mark();
        Triage<T>.KeepSomeRows(_readings);
        return hasChanged;
    }

    /// <summary>
    /// Scores the misses of an answer under the noise that it shows, for a caller that chooses the rows of the next fit by them. The
    /// marks are trusted from then on.
    /// </summary>
    public Scores Judge(ReadOnlySpan<double> misses, double error, double noise)
    {
        TrustsMarks = false;
        Likelihood.Score(misses, error, Noise = Math.Max(noise, _leastNoise), _scores);
        TrustsMarks = true;
        return _scores;
    }

    [MethodImpl(Jit.Hot)]
    private void Score(ReadOnlySpan<T> z, double error)
    {
        Span<double> misses = _misses.Span, squares = _scores.Logs;
        Scaling<T>.Convert(z, _predictions.Span);
        _predictions.Span.CopyTo(misses);
        Vectors<double>.Axpby(1, _readings.Values, -1, misses);
        Likelihood.Score(misses, error, Noise, _scores);
        if (_learnsNoise)
        {
            // MacKay's fixed point. Under any likelihood ∂ℓ/∂σ² = Σ (slope² − curvature)/(2·weight).
            Vectors<double>.Multiply(_scores.Slopes, _scores.Slopes, squares);
            double ratio = Vectors<double>.Dot(squares, _spreads.Span) / Vectors<double>.Dot(_scores.Curvatures, _spreads.Span);
            Noise = Math.Max(_leastNoise, Noise * ratio);
        }
    }

    private void Move(Span<T> z, double reach)
    {
        Vectors<double>.Axpy(reach, _scores.Slopes, _predictions.Span);
        Scaling<double>.Convert(_predictions.Span, z);
    }
}
