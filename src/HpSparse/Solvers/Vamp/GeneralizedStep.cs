using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Vamp.Likelihoods;

namespace HpSparse.Solvers.Vamp;

/// <summary>
/// The step of generalised VAMP (Schniter, Rangan and Fletcher), for damaged measurements. It predicts each of them from u and from all
/// the others, and the likelihood turns that into a stand-in with white noise, which the plain step takes for y. So the factors of the
/// whole matrix serve whatever the damage.
/// </summary>
internal sealed class GeneralizedStep<T>(Factorization<T> factors, ProjectionState<T> state, Readings<T> readings, Measurements<T> y)
    : LinearStep<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A nudge adds this share of its energy to the variance of each row. Their sum may reach a hundredth of the noise.</summary>
    private const double NudgeRounding = 1e-10, MostRounding = 0.01;

    private readonly LmmseStep<T> _plain = LmmseStep<T>.For(factors, state);
    private readonly Centring<T> _centring = readings.Centring;
    private readonly Buffer<T> _standIn = new(readings.Values.Length, zeroed: false);
    private readonly Buffer<T> _contrasts = new(readings.Values.Length - readings.Centring.Count, zeroed: false);
    private readonly Buffer<T> _residual = new(readings.Values.Length, zeroed: false);
    private readonly Buffer<T> _rests = new(factors.Spectrum.Rank, zeroed: false);
    private double _rounding;

    public OutputDenoiser<T> Output { get; } = new(readings);

    public bool IsNeeded => readings.Damage.IsPresent;

    /// <summary>Where much is lost, the stand-in's noise is mostly the error of its own predictions.</summary>
    public override bool SeesTrueNoise => _plain.Noise * Projector.UnitPower < 2 * Output.Noise;

    private Projector<T> Projector => factors.Projector;

    /// <summary>The variance of an entry of Au for each unit of that of u.</summary>
    private double RowGain => Projector.UnitPower * factors.Spectrum.Total / _contrasts.Length;

    public override double Start(double? noise)
    {
        double power = Output.Reset(noise, _plain.FirstNoiseShare);
        _standIn.Span.Clear();
        _contrasts.Span.Clear();
        state.Target.Span.Clear();
        _rounding = 0;
        state.Gradients?.Weights = y.Weights;
        _plain.Start(power / RowGain, Retarget(error: power));
        return _plain.Variance;
    }

    [MethodImpl(Jit.Hot)]
    public override void BeforeProjection(Mix mix, ReadOnlySpan<T> s, ReadOnlySpan<T> u)
    {
        Projector.Anticipate(mix, s, state);
        _plain.Noise = Retarget(Predict(u));
        Share = _plain.SetGains();
    }

    public override double MeasureError() => _plain.MeasureError();

    public override Mix Correct(double slope, double error, double damping) => _plain.Correct(slope, error, damping);

    /// <summary>Makes the target the posterior mean of the measurements, given an s whose entries have this error.</summary>
    public void Impute(ReadOnlySpan<T> s, double error)
    {
        Projector.Measure(s, _standIn.Span[.._contrasts.Length], state);
        _centring.Expand(_standIn.Span);
        Output.Impute(_standIn.Span, error * RowGain);
        Projector.Retarget(_centring.Contrast(_standIn.Span), state);
    }

    /// <summary>
    /// Replaces the stand-in with the prediction that leaves each row's own out, and returns its error. A row's residual grows by
    /// 1/(1 − leverage) when it is left out, and all rows are granted the mean leverage.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private double Predict(ReadOnlySpan<T> u)
    {
        Span<T> residual = _residual.Span;
        Span<T> rests = _rests.Span;
        T ratio = Real<T>.From(_plain.Ratio);
        TensorPrimitives.Add(factors.Spectrum.Power, ratio, rests);
        TensorPrimitives.Divide(ratio, rests, rests);
        double left = Projector.Residual(u, rests, _contrasts.Span, residual[.._contrasts.Length], state);
        _centring.Expand(residual);
        Vectors<T>.Axpy(Real<T>.From(-residual.Length / left), residual, _standIn.Span);
        return _plain.Ratio * _plain.Variance * Projector.UnitPower * (residual.Length - left) / left;
    }

    /// <summary>Replaces the prediction with a stand-in, makes that the target, and returns its noise.</summary>
    [MethodImpl(Jit.Hot)]
    private double Retarget(double error)
    {
        double noise = Output.Denoise(_standIn.Span, error);
        _standIn.Span.CopyTo(_residual.Span);
        Span<T> contrasts = _centring.Contrast(_residual.Span), change = _contrasts.Span;
        Vectors<T>.Axpby(T.One, contrasts, -T.One, change);
        _rounding += NudgeRounding * Vectors<T>.Energy(change);
        if (_rounding > MostRounding * noise || !Projector.TryNudge(change, state))
        {
            Projector.Retarget(contrasts, state);
            _rounding = 0;
        }

        contrasts.CopyTo(_contrasts.Span);
        return noise / Projector.UnitPower;
    }
}
