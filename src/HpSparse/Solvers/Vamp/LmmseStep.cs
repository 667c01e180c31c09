using HpSparse.Kernels;
using HpSparse.Solvers.Projection;

namespace HpSparse.Solvers.Vamp;

/// <summary>
/// The step of vector approximate message passing. It sets the gains with which a projection turns u =
/// s + N(0, v) into r = s + N(0, error), each singular direction counting as far as it stands above the
/// noise, and it learns that noise. Without noise every gain is N/M: ZAP's projection, over-relaxed.
/// </summary>
internal class LmmseStep<T>(Spectrum<T> spectrum, Projector<T> projector, ProjectionState<T> state) : LinearStep<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The noise that is assumed at first, as a share of the energy of y.</summary>
    private const double FirstNoise = 1e-3;

    /// <summary>
    /// With nearly as many rows as columns, r shows no aliasing, and noise that is not allowed for would pass for signal.
    /// </summary>
    private const double FirstNoiseAtFullRank = 0.3;

    /// <summary>The least share of r's deviation from u that counts as error.</summary>
    private const double LeastErrorShare = 1e-3;

    private bool _learnsNoise;
    private bool _isFirst;

    /// <summary>v.</summary>
    public double Variance { get; private set; }

    /// <summary>σ².</summary>
    public double Noise { get; set; }

    /// <summary>σ²/v. Beyond its bounds the gains no longer change, and the noise could not be learned back.</summary>
    public double Ratio => Math.Clamp(Noise / Variance, 1e-6 * spectrum.Least, 1e3 * spectrum.Most);

    /// <summary>The first guess at the noise, as a share of the energy of y.</summary>
    public double FirstNoiseShare => Math.Max(FirstNoise, FirstNoiseAtFullRank * Math.Pow((double)spectrum.Rank / spectrum.Columns, 8));

    /// <summary>The error of r over the variance of r − u.</summary>
    private double ErrorShare => Math.Max(LeastErrorShare, 1 - Share);

    public static LmmseStep<T> For(Factorization<T> factors, ProjectionState<T> state) => factors.Spectrum.IsFlat
        ? new FlatLmmseStep<T>(factors.Spectrum, factors.Projector, state)
        : new LmmseStep<T>(factors.Spectrum, factors.Projector, state);

    public sealed override double Start(double? noise)
    {
        double variance = spectrum.SignalVariance(state.Target.Span);
        Start(variance, noise ?? FirstNoiseShare * spectrum.Median * variance);
        _learnsNoise = noise is null;
        return variance;
    }

    /// <summary>Starts from a given v and σ², and leaves the latter to the caller.</summary>
    public virtual void Start(double variance, double noise)
    {
        (Variance, Noise, _learnsNoise, _isFirst) = (variance, noise, false, true);
        projector.Restart(state);
    }

    [MethodImpl(Jit.Hot)]
    public sealed override void BeforeProjection(Mix mix, ReadOnlySpan<T> s, ReadOnlySpan<T> u)
    {
        SetGains();
        projector.Anticipate(mix, s, state);
    }

    /// <summary>For the present v and σ². Returns the share.</summary>
    [MethodImpl(Jit.Inline)]
    public double SetGains()
    {
        Share = Weigh(Ratio).Gain / spectrum.Columns;
        NormalizeGains();
        return Share;
    }

    [MethodImpl(Jit.Hot)]
    public override double MeasureError() => MeasureMove() / spectrum.Columns * ErrorShare;

    [MethodImpl(Jit.Hot)]
    public override Mix Correct(double slope, double error, double damping)
    {
        if (_isFirst)
        {
            Variance = Math.Min(Variance, error * Share / ErrorShare);
            _isFirst = false;
        }
        else
        {
            LearnNoise();
        }

        double deviation = (damping * Math.Sqrt(error * slope / (1 - slope))) + ((1 - damping) * Math.Sqrt(Variance));
        Variance = deviation * deviation;
        return new Mix(damping / (1 - slope), -damping * slope / (1 - slope), 1 - damping);
    }

    /// <inheritdoc cref="LmmseKernel{T}.Weigh"/>
    [MethodImpl(Jit.Hot)]
    protected virtual (double Gain, double LeftOut, double Noise) Weigh(double ratio) =>
        LmmseKernel<T>.Weigh(spectrum.Power, state.Gap.Span, ratio, state.Gain.Span);

    /// <summary>Makes the mean gain over all N directions 1.</summary>
    [MethodImpl(Jit.Hot)]
    protected virtual void NormalizeGains() => Vectors<T>.Scale(Real<T>.From(1 / Share), state.Gain.Span);

    /// <summary>‖r − u‖².</summary>
    [MethodImpl(Jit.Hot)]
    protected virtual double MeasureMove()
    {
        Span<T> moves = state.Gain.Span;
        Vectors<T>.Multiply(state.Gap.Span, moves, moves);
        return Vectors<T>.Energy(moves);
    }

    /// <summary>MacKay's fixed point: the energy put down to noise, over the number of measurements that the gains leave out.</summary>
    [MethodImpl(Jit.Hot)]
    private void LearnNoise()
    {
        for (int round = 0; round < 2 && _learnsNoise; round++)
        {
            (_, double leftOut, double energy) = Weigh(Ratio);
            Noise = energy / leftOut;
        }
    }
}
