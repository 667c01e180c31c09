using HpSparse.Frames;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Imaging;

/// <summary>A frame's descent without the held-out measurements, whose misses steer its level and judge it beside other frames.</summary>
internal sealed class HoldoutPass<T>(ImagingPlan<T> plan, Holdout holdout, Descent<T> descent)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The steps after which a picture's further frame must be ahead.</summary>
    private const int Audition = 4;

    /// <summary>A warm start may have seen the held-out measurements, so the level starts no lower than this share of a cold one.</summary>
    private const double WarmShare = 0.01;

    private readonly Matrix<T> _signals = new(2, plan.A.Columns);
    private readonly T[] _bestMisses = new T[holdout.Rows.Length];
    private Annealing _annealing;
    private double _startMiss;
    private double _lowestMiss;

    public double Level => _annealing.Level;

    public int Steps => _annealing.Steps;

    /// <summary>The estimate with the lowest miss.</summary>
    public Span<T> Best => _signals[0];

    public ReadOnlySpan<T> BestMisses => _bestMisses;

    public double BestMiss => _annealing.BestMiss;

    public double BestLevel => _annealing.BestLevel;

    /// <summary>The variance of the error of the start.</summary>
    public double StartLevel { get; private set; }

    /// <summary>With nothing held out, nothing can tell frames apart.</summary>
    public bool CanJudge => holdout.Rows.Length > 0;

    /// <summary>Whether the frame misses by too much more than an earlier one to be worth a refit.</summary>
    public bool IsBehind => BestMiss > (plan.Form.IsPicture ? 0.99 : 3) * _lowestMiss;

    private Span<T> Start => _signals[1];

    private Fitter<T> Fitter => descent.Fitter;

    /// <summary>Takes the descent's first estimate for the start.</summary>
    public void Reset()
    {
        descent.X.CopyTo(Start);
        (_startMiss, _lowestMiss) = (Fitter.MeanMiss, double.PositiveInfinity);
        StartLevel = _startMiss > 0 ? holdout.Variance(Fitter.Misses) : descent.Variance;
    }

    /// <summary>Takes the descent's S for the start of both passes, if it misses by less than a constant does.</summary>
    public void TryWarmStart(Span<T> refitStart, in Limits limits)
    {
        Fitter.Fit(descent.S, descent.X, limits);
        if (Fitter.MeanMiss < _startMiss)
        {
            StartLevel = Math.Max(WarmShare * StartLevel, LevelFor(Fitter.Misses));
            descent.X.CopyTo(Start);
            descent.S.CopyTo(refitStart);
        }
    }

    /// <summary>False if the start leaves nothing to take out.</summary>
    public bool Begin(Frame<T> frame)
    {
        Fitter.HoldOut();
        Start.CopyTo(descent.X);
        _annealing = new Annealing(descent.Restart(frame, StartLevel), _startMiss, holdout.Coils);
        return StartLevel > 0;
    }

    /// <summary>Takes note of a step, and tells whether to take another.</summary>
    public bool Advance(bool isStill)
    {
        if (_annealing.Improves(Fitter.MeanMiss))
        {
            descent.X.CopyTo(Best);
            Fitter.Misses.CopyTo(_bestMisses);
        }

        return !(_annealing.IsDone || isStill || (plan.Form.IsPicture && Steps == Audition && IsBehind));
    }

    /// <summary>Makes this frame one to beat. Tells whether it has also become the start of the others.</summary>
    public bool Accept(bool isFirst)
    {
        _lowestMiss = Math.Min(_lowestMiss, BestMiss);
        bool isStart = isFirst && BestMiss > 0;
        if (isStart)
        {
            Best.CopyTo(Start);
            (_startMiss, StartLevel) = (BestMiss, LevelFor(_bestMisses));
        }

        return isStart;
    }

    /// <summary>The first level from a good estimate with such misses.</summary>
    private double LevelFor(ReadOnlySpan<T> misses) => (plan.Form.IsPicture ? 0.5 : 0.1) * holdout.Variance(misses);
}
