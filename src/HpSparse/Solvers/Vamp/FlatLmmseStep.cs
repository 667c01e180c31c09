using HpSparse.Kernels;
using HpSparse.Solvers.Projection;

namespace HpSparse.Solvers.Vamp;

/// <summary>
/// For singular values that are all 1. Every gain is then N/M whatever the noise, and the sums need no sweep of their own.
/// </summary>
internal sealed class FlatLmmseStep<T>(Spectrum<T> spectrum, Projector<T> projector, ProjectionState<T> state)
    : LmmseStep<T>(spectrum, projector, state)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ProjectionState<T> _state = state;
    private readonly int _rank = spectrum.Rank;
    private readonly double _gain = (double)spectrum.Columns / spectrum.Rank;
    private double _gapEnergy;

    public override void Start(double variance, double noise)
    {
        _state.Gain.Span.Fill(Real<T>.From(_gain));
        base.Start(variance, noise);
    }

    protected override (double Gain, double LeftOut, double Noise) Weigh(double ratio)
    {
        double rest = ratio / (1 + ratio);
        return (_rank / (1 + ratio), _rank * rest, rest * rest * _gapEnergy);
    }

    protected override void NormalizeGains()
    {
    }

    protected override double MeasureMove()
    {
        _gapEnergy = Vectors<T>.Energy(_state.Gap.Span);
        return _gain * _gain * _gapEnergy;
    }
}
