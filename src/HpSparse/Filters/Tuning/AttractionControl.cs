using HpSparse.Attraction;
using HpSparse.Kernels;

namespace HpSparse.Filters.Tuning;

/// <summary>
/// Chooses whichever of α and κ the caller left unset. The attraction reaches a few times as far as the noise of the
/// steps scatters a weight, so it narrows as the filter converges, and it fades out on a path that proves dense.
/// </summary>
internal sealed class AttractionControl<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The samples from one look at the weights to the next.</summary>
    private const int ReviewPeriod = 128;

    /// <summary>1/α, in units of the scatter.</summary>
    private const double Reach = 5;

    /// <summary>The size of tap, in units of the scatter, whose draw on its weight just matches the attraction at zero.</summary>
    private const double Threshold = 4;

    /// <summary>The smooth share of nonzero weights at which the attraction has faded to nothing.</summary>
    private const double Dense = 0.6;

    private readonly Recursions<T> _recursions;
    private readonly double? _alpha;
    private readonly double? _kappa;
    private readonly int _length;
    private readonly int _batch;
    private double _chosenAlpha;
    private double _stridePerShare;
    private double _owedShares;
    private double _shares;
    private double _ratios;
    private double _excitation;
    private int _count;

    public AttractionControl(int length, AdaptiveFilterOptions options, Recursions<T> recursions)
    {
        Guard.Positive(options.Alpha);
        Guard.NotNegative(options.Kappa);
        string wanted = FormattableString.Invariant($"at most {Samples<T>.Largest:0e0}");
        Guard.Range(!(options.Alpha > Samples<T>.Largest), options.Alpha, wanted);
        Guard.Range(!(options.Kappa > Samples<T>.Largest), options.Kappa, wanted);

        _recursions = recursions;
        _alpha = options.Alpha;
        _kappa = options.Kappa;
        _length = length;

        // The attraction costs as much as the rest of a step. Weights take L samples to move far, so it can be
        // gathered over a small part of that and applied in one go.
        _batch = 1 << BitOperations.Log2((uint)Math.Clamp(length / 32, 1, ReviewPeriod));
        IsLiteral = _kappa == 0 || (_kappa is not null && _alpha is not null);
        Restart();
    }

    /// <summary>Whether nothing is left to choose.</summary>
    public bool IsLiteral { get; }

    /// <summary>The attraction within every step: that of a κ which the caller set, or else none.</summary>
    public Pull<T> InStep { get; private set; }

    /// <summary>
    /// Counts a step that removes the given <paramref name="share"/> of its error, and attracts the weights if that is due.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public void Advance(double share, StepControl<T> control, DeferredWeights<T> weights)
    {
        _owedShares += share;
        _excitation += control.Excitation;
        _ratios += control.Excitation * control.PresentRatio;
        if ((++_count & (_batch - 1)) == 0)
        {
            EndBatch(control.UsualRatio, weights.Current);
        }
    }

    public void Restart()
    {
        InStep = Pull<T>.From(_alpha ?? 0, _kappa ?? 0);
        _stridePerShare = _owedShares = _shares = _ratios = _excitation = 0;
        _count = 0;
    }

    [MethodImpl(Jit.Hot)]
    private void EndBatch(double usualRatio, Span<T> weights)
    {
        // The attraction keeps pace with the steps that oppose it, or a pause would wear the small weights away.
        T stride = Samples<T>.Clean(Real<T>.From(_owedShares * _stridePerShare));
        if (stride > T.Zero)
        {
            _recursions.Attract(weights, new Pull<T>(Real<T>.From(_chosenAlpha), stride));
        }

        _shares += _owedShares;
        _owedShares = 0;
        if (_count == ReviewPeriod)
        {
            Review(_shares / _excitation, Math.Min(usualRatio, _ratios / _excitation), weights);
            _shares = _ratios = _excitation = 0;
            _count = 0;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Review(double mu, double errorRatio, Span<T> weights)
    {
        // Steps of normalised size μ scatter each weight with a variance of about μ/2 · e²/xᵀx.
        double scatter = Math.Sqrt(mu / 2 * errorRatio);
        if (!(scatter >= Samples<T>.Smallest && scatter <= Samples<T>.Largest))
        {
            _stridePerShare = 0;
            return;
        }

        double alpha = 1 / (Reach * scatter);
        if (_kappa is double kappa)
        {
            // A weight next to zero hops by κα, which must stay well inside the reach 1/α.
            InStep = Pull<T>.From(Math.Min(alpha, 1 / Math.Sqrt(2 * kappa * _length)), kappa);
            return;
        }

        // An attraction of no strength only counts. A threshold above √(e²/xᵀx) could hold all of a dense path at zero.
        double density = Real<T>.ToDouble(_recursions.Attract(weights, Pull<T>.From(alpha, 0))) / _length;
        double threshold = Math.Min(Threshold * scatter, Math.Sqrt(errorRatio));
        _chosenAlpha = _alpha ?? alpha;
        _stridePerShare = threshold * Math.Max(1 - (density / Dense), 0) / _length;
    }
}
