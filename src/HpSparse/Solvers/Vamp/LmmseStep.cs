using HpSparse.Kernels;
using HpSparse.Solvers.Projection;

namespace HpSparse.Solvers.Vamp;

/// <summary>
/// The linear half of the loop. It sets the gains with which a projection turns u = s + N(0, v) into r = s + N(0, error), each
/// singular direction counting as far as it stands above the noise, and it learns that noise. Without noise every gain is N/M:
/// ZAP's projection, over-relaxed.
/// </summary>
internal sealed class LmmseStep<T>(Spectrum<T> spectrum, ProjectionState<T> state)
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

    private double _noise;
    private bool _learnsNoise;

    /// <summary>The mean over all N directions of how far the projection closes the gap.</summary>
    public double Share { get; private set; }

    /// <summary>The error of r over the variance of r − u.</summary>
    public double ErrorShare => Math.Max(LeastErrorShare, 1 - Share);

    /// <param name="noise">σ², or null to learn it.</param>
    /// <param name="signalVariance">The mean square of an entry of s.</param>
    public void Start(double? noise, double signalVariance)
    {
        double share = Math.Max(FirstNoise, FirstNoiseAtFullRank * Math.Pow((double)spectrum.Rank / spectrum.Columns, 8));
        _noise = noise ?? share * spectrum.Median * signalVariance;
        _learnsNoise = noise is null;
    }

    [MethodImpl(Jit.Hot)]
    public void SetGains(double v)
    {
        Share = Weigh(v).Gain / spectrum.Columns;
        Vectors<T>.Scale(Real<T>.From(1 / Share), state.Gain.Span);
    }

    /// <summary>The variance of r − s, from how far the projection moved u. Theory predicts it too, but only for random matrices.</summary>
    [MethodImpl(Jit.Hot)]
    public double MeasureError()
    {
        Span<T> moves = state.Gain.Span;
        Vectors<T>.Multiply(state.Gap.Span, moves, moves);
        return Vectors<T>.Energy(moves) / spectrum.Columns * ErrorShare;
    }

    /// <summary>MacKay's fixed point: the energy put down to noise, over the number of measurements that the gains leave out.</summary>
    [MethodImpl(Jit.Hot)]
    public void LearnNoise(double v)
    {
        for (int round = 0; round < 2 && _learnsNoise; round++)
        {
            (_, double leftOut, double energy) = Weigh(v);
            _noise = energy / leftOut;
        }
    }

    [MethodImpl(Jit.Hot)]
    private (double Gain, double LeftOut, double Noise) Weigh(double v)
    {
        // Beyond these bounds the gains no longer change, and the noise could not be learned back.
        double ratio = Math.Clamp(_noise / v, 1e-6 * spectrum.Least, 1e3 * spectrum.Most);
        return LmmseKernel<T>.Weigh(spectrum.Power, state.Gap.Span, ratio, state.Gain.Span);
    }
}
