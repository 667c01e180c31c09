using HpSparse.Frames;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Imaging;

/// <summary>A frame's descent without the held-out measurements, whose misses steer its level and judge it beside other frames.</summary>
internal sealed class HoldoutPass<T>(ImagingPlan<T> plan, Holdout holdout, Descent<T> descent)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// The steps in which a picture's further frame takes over from the first. If it sees the picture directly it must then be ahead;
    /// otherwise they are not judged.
    /// </summary>
    private const int Handover = 4;

    /// <summary>
    /// Under noise the best strength is above the first of these. Below the second the attraction does nothing more, and only least squares
    /// would be left.
    /// </summary>
    private const double Noiseless = 0.03, Faded = 1e-3;

    /// <summary>Misses that still fall at this strength are held back by the fit. It is steepened, and the strength doubled.</summary>
    private const double Weak = 0.05;

    /// <summary>The momentum grows up to this as the attraction fades. The fit is then what holds a descent back.</summary>
    private const double MostMomentum = 0.95;

    /// <summary>Where rows overlap, a further frame starts at these multiples of the noise that a fit lets in, or of the error.</summary>
    private const double OfNoise = 3, OfError = 0.3;

    /// <summary>A warm start may have seen the held-out measurements, so the level starts no lower than this share of a cold one.</summary>
    private const double WarmShare = 0.01;

    private readonly Matrix<T> _signals = new(plan.Form.IsPicture ? 1 : 2, plan.A.Columns);
    private readonly T[] _bestMisses = new T[holdout.Rows.Length];
    private Annealing _annealing;
    private int _unjudged;
    private double _startMiss;
    private double _lowestMiss;

    public Stride Stride => new(
        _annealing.Level, Strength < 1 ? Math.Min(MostMomentum, 1 - ((1 - Annealing.Momentum) * Math.Cbrt(Strength))) : Annealing.Momentum);

    public int Steps => _annealing.Steps;

    /// <summary>The estimate with the lowest miss.</summary>
    public Span<T> Best => _signals[0];

    public ReadOnlySpan<T> BestMisses => _bestMisses;

    public double BestMiss => _annealing.BestMiss;

    public double BestLevel => _annealing.BestLevel;

    /// <summary>The variance of the error of the start.</summary>
    public double StartLevel { get; private set; }

    /// <summary>Whether the misses went on falling far below any level that noise would have stopped them at.</summary>
    public bool HasMetNoNoise => StrengthOf(BestLevel, BestMiss) < Noiseless;

    /// <summary>With nothing held out, nothing can tell frames apart.</summary>
    public bool CanJudge => holdout.Rows.Length > 0;

    /// <summary>Whether the frame misses by too much more than an earlier one to be worth a refit.</summary>
    public bool IsBehind => BestMiss > (plan.IsIndirectPicture ? 1.1 : plan.Form.IsPicture ? 0.99 : 3) * _lowestMiss;

    private double Strength => StrengthOf(_annealing.Level, Fitter.MeanMiss);

    /// <summary>The second frame of a picture is its last, and can start from the best of the first in place.</summary>
    private Span<T> Start => _signals[_signals.Rows - 1];

    private Fitter<T> Fitter => descent.Fitter;

    /// <summary>Takes the descent's first estimate for the start.</summary>
    public void Reset()
    {
        descent.X.CopyTo(Start);
        (_startMiss, _lowestMiss) = (Fitter.MeanMiss, double.PositiveInfinity);
        StartLevel = _startMiss > 0 ? holdout.Variance(Fitter.Misses) : descent.Variance;
    }

    /// <summary>Takes the descent's S for the start, if it misses by less than a constant does.</summary>
    public bool TryWarmStart(in Limits limits)
    {
        Fitter.Fit(descent.S, descent.X, limits);
        bool isBetter = Fitter.MeanMiss < _startMiss;
        if (isBetter)
        {
            StartLevel = Math.Max(WarmShare * StartLevel, LevelFor(Fitter.Misses));
            descent.X.CopyTo(Start);
        }

        return isBetter;
    }

    /// <summary>False if the start leaves nothing to take out.</summary>
    public bool Begin(Frame<T> frame)
    {
        Fitter.HoldOut();
        Start.CopyTo(descent.X);
        _unjudged = plan.IsIndirectPicture && double.IsFinite(_lowestMiss) ? Handover : 0;
        _annealing = new Annealing(descent.Restart(frame, StartLevel), _startMiss, holdout.Coils);
        return StartLevel > 0;
    }

    /// <summary>Takes note of a step, and tells whether to take another.</summary>
    public bool Advance(bool isStill)
    {
        if (_unjudged-- > 0)
        {
            return true;
        }

        if (_annealing.Improves(Fitter.MeanMiss))
        {
            descent.X.CopyTo(Best);
            Fitter.Misses.CopyTo(_bestMisses);
        }

        double slope = Fitter.Polynomial.Slope;
        if (plan.Form.IsPicture && Strength < Weak && _annealing.IsImproving && Fitter.TrySteepen())
        {
            _annealing.Rescale(2 * Fitter.Polynomial.Slope / slope);
        }

        bool hasLost = plan.Form.IsPicture && !plan.IsIndirectPicture && Steps == Handover && IsBehind;
        return !(_annealing.IsDone || isStill || hasLost || Strength < Faded);
    }

    /// <summary>Makes this frame one to beat. Tells whether it has also become the start of the others.</summary>
    public bool Accept(bool isFirst, Misfit misfit)
    {
        _lowestMiss = Math.Min(_lowestMiss, BestMiss);
        bool isStart = isFirst && BestMiss > 0;
        if (isStart)
        {
            Best.CopyTo(Start);
            (_startMiss, StartLevel) = (BestMiss, plan.IsIndirectPicture ? LevelFor(misfit) : LevelFor(_bestMisses));
        }

        return isStart;
    }

    /// <summary>A level beside what a fit makes of the misses. It matters only where one fit does not reach the measurements.</summary>
    private double StrengthOf(double level, double miss) => plan.A.TakesUnitSteps ? 1 : level / (Fitter.Polynomial.Slope * miss * miss);

    /// <summary>The first level from a good estimate with such misses.</summary>
    private double LevelFor(ReadOnlySpan<T> misses) => (plan.Form.IsPicture ? 0.5 : 0.1) * holdout.Variance(misses);

    /// <summary>The same where rows overlap: above the best under such noise, and high enough to move what the misses overlook.</summary>
    private double LevelFor(Misfit misfit) =>
        Math.Max(OfNoise * Fitter.Polynomial.Slope * misfit.Noise, OfError * plan.Fit.Spectrum.ErrorBehind(misfit));
}
