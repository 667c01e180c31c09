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

    private double _v;
    private double _noise;
    private bool _learnsNoise;
    private bool _isFirst;

    /// <summary>The error of r over the variance of r − u.</summary>
    private double ErrorShare => Math.Max(LeastErrorShare, 1 - Share);

    /// <summary>σ²/v. Beyond its bounds the gains no longer change, and the noise could not be learned back.</summary>
    private double Ratio => Math.Clamp(_noise / _v, 1e-6 * spectrum.Least, 1e3 * spectrum.Most);

    public override double Start(double? noise)
    {
        double share = Math.Max(FirstNoise, FirstNoiseAtFullRank * Math.Pow((double)spectrum.Rank / spectrum.Columns, 8));
        _v = spectrum.SignalVariance(state.Target.Span);
        _noise = noise ?? share * spectrum.Median * _v;
        _learnsNoise = noise is null;
        _isFirst = true;
        projector.Restart(state);
        return _v;
    }

    [MethodImpl(Jit.Hot)]
    public override void BeforeProjection(Mix mix, ReadOnlySpan<T> s)
    {
        Share = Weigh(Ratio).Gain / spectrum.Columns;
        NormalizeGains();
        projector.Anticipate(mix, s, state);
    }

    [MethodImpl(Jit.Hot)]
    public override double MeasureError() => MeasureMove() / spectrum.Columns * ErrorShare;

    [MethodImpl(Jit.Hot)]
    public override Mix Correct(double slope, double error, double damping)
    {
        if (_isFirst)
        {
            _v = Math.Min(_v, error * Share / ErrorShare);
            _isFirst = false;
        }
        else
        {
            LearnNoise();
        }

        double deviation = (damping * Math.Sqrt(error * slope / (1 - slope))) + ((1 - damping) * Math.Sqrt(_v));
        _v = deviation * deviation;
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
            _noise = energy / leftOut;
        }
    }
}
