using System.Numerics.Tensors;
using HpSparse.Frames;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Imaging;

/// <summary>ZAP with a frame for its attractor, momentum, and a shrinking reach. It assumes nothing of the operator.</summary>
/// <remarks>
/// Each frame in turn has a trial, in which some measurements are held out and steer the level, and then a final with all of them.
/// A picture's final takes a few steps from where its trial was best. A recording's runs the whole way again, since its neighbours
/// would not soon forget a wrong guess at a held-out sample. The answer is a <see cref="Blend{T}"/>.
/// </remarks>
internal sealed class AnnealedRecovery<T>(ImagingPlan<T> plan, Holdout holdout) : ImagingRecovery<T>(plan)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const double Momentum = 0.8;

    /// <summary>With momentum the lowest miss comes after the best level has passed, by about this factor.</summary>
    private const double Lag = 2;

    /// <summary>A long final goes on to this share of the best level, which a few held-out samples often mark too early.</summary>
    private const double Depth = 0.03;

    /// <summary>Steps: of a short final, the fewest of a long one, and those after which a picture's further frame must be ahead.</summary>
    private const int ShortFinal = 3, LongFinal = 80, Audition = 4;

    /// <summary>Denoising takes this many times the noise's variance for its level, and leaves about this share of it.</summary>
    private const double NoiseMargin = 4, NoiseLeft = 0.25;

    private readonly Frame<T>[] _frames = plan.CreateFrames();
    private readonly Fitter<T> _fitter = new(plan, holdout.Rows);
    private readonly Blend<T> _blend = new(plan.A.Columns, holdout);
    private readonly Matrix<T> _signals = new(6, plan.A.Columns);
    private readonly T[] _bestMisses = new T[holdout.Rows.Length];
    private Annealing _annealing;
    private int _frame;
    private (int StepsLeft, double Level, double Pace) _final;
    private (double Miss, double Level) _start;
    private double _lowestMiss;
    private double _leastLevel;

    /// <summary>The variance of the noise that the finals take out.</summary>
    private double _noise;

    protected override ReadOnlySpan<T> Answer => _blend.IsEmpty ? X : _blend.Signal;

    /// <summary>The first level from another frame's answer, in units of its squared miss.</summary>
    private double GoodStart => Plan.Form.IsPicture ? 0.5 : 0.1;

    /// <summary>A further frame is dropped if its miss is this many times the lowest.</summary>
    private double Bar => Plan.Form.IsPicture ? 0.99 : 3;

    /// <summary>The estimate after its fit, the one before that, and the one after its attraction.</summary>
    private Span<T> X => _signals[0];

    private Span<T> Previous => _signals[1];

    private Span<T> S => _signals[2];

    /// <summary>The X of this trial's lowest miss.</summary>
    private Span<T> Best => _signals[3];

    /// <summary>Where trials start, and long finals: at first the start itself, and then the first frame's results.</summary>
    private Span<T> TrialStart => _signals[4];

    private Span<T> FinalStart => _signals[5];

    [MethodImpl(Jit.Hot)]
    public override SolveStatus? Step()
    {
        bool isFinal = _final.StepsLeft > 0;
        _frames[_frame].Attract(X, Previous, Momentum, Math.Max(isFinal ? _final.Level : _annealing.Level, _leastLevel), S);
        KeepSign(S);
        X.CopyTo(Previous);
        _fitter.Fit(S, Target, X, Limits);
        bool isStill = (IsObserved || Plan.Options.Tolerance is not null) && IsWithinTolerance();
        return (isFinal ? AdvanceFinal() : AdvanceTrial(isStill)) ? null : SolveStatus.Converged;
    }

    protected override SolveStatus? Start(bool warm)
    {
        _blend.Clear();
        _frame = 0;
        _noise = double.PositiveInfinity;
        _lowestMiss = double.PositiveInfinity;
        FinalStart.Clear();
        _fitter.Reset(holdsOut: true);
        _fitter.Fit(FinalStart, Target, TrialStart, Limits);
        double variance = Vectors<T>.Energy(TrialStart) / Math.Min(X.Length, Target.Length);
        _start = (_fitter.MeanMiss, _fitter.MeanMiss > 0 ? holdout.Variance(_fitter.Misses) : variance);
        if (warm)
        {
            TryWarmStart();
        }

        _leastLevel = Math.Max(Plan.RowGain * (NoiseVariance ?? 0), Math.Pow(Real<T>.Epsilon, 2) * variance);
        BeginTrial();
        return _start.Level == 0 ? SolveStatus.Converged : null;
    }

    protected override Ending Finish(SolveStatus status) => EndWith(status, _blend.Uncertainty + (NoiseLeft * _noise * X.Length));

    /// <summary>A start is used if it misses the held-out measurements by less than a constant does.</summary>
    private void TryWarmStart()
    {
        CopyStartTo(S);
        _fitter.Fit(S, Target, X, Limits);
        if (_fitter.MeanMiss < _start.Miss)
        {
            // It may have seen them, and then their misses say too little of its error.
            _start.Level = Math.Max(_start.Level / 100, GoodStart * holdout.Variance(_fitter.Misses));
            X.CopyTo(TrialStart);
            S.CopyTo(FinalStart);
        }
    }

    private void BeginTrial()
    {
        _fitter.Reset(holdsOut: true);
        _final.StepsLeft = 0;
        TrialStart.CopyTo(X);
        X.CopyTo(Previous);
        _annealing = new Annealing(_frames[_frame].Start(X, _start.Level), _start.Miss, holdout.Coils);
    }

    private bool AdvanceTrial(bool isStill)
    {
        if (_annealing.Improves(_fitter.MeanMiss))
        {
            X.CopyTo(Best);
            _fitter.Misses.CopyTo(_bestMisses);
        }

        bool isOver = _annealing.IsDone || isStill;
        bool isJudged = isOver || (Plan.Form.IsPicture && _annealing.Steps == Audition);
        if (isJudged && _annealing.BestMiss > Bar * _lowestMiss)
        {
            return TryNextFrame();
        }

        if (isOver)
        {
            BeginFinal();
        }

        return true;
    }

    private void BeginFinal()
    {
        _fitter.Reset(holdsOut: false);
        Best.CopyTo(X);
        _noise = Math.Min(_noise, (1 - Plan.Trust) * holdout.MostNoise<T>(_bestMisses, S));
        _final = (ShortFinal, Math.Max(Lag * _annealing.BestLevel, NoiseMargin * _noise), Pace: 1);
        if (!Plan.Form.IsPicture)
        {
            _fitter.Fit(FinalStart, Target, X, Limits);
            double first = _frames[_frame].Start(X, _start.Level);
            int steps = Math.Max(LongFinal, _annealing.Steps);
            _final = (steps, first, Math.Pow(Math.Max(Depth * _annealing.BestLevel, NoiseMargin * _noise) / first, 1.0 / steps));
        }

        X.CopyTo(Previous);
    }

    private bool AdvanceFinal()
    {
        _final.Level *= _final.Pace;
        if (--_final.StepsLeft > 0)
        {
            return true;
        }

        if (Plan.Settles)
        {
            _fitter.Settle(S, Target, X, Limits);
        }

        Vectors<T>.Axpby(Real<T>.From(1 - Plan.Trust), S, Real<T>.From(Plan.Trust), X);
        _blend.Add(X, _bestMisses, _annealing.BestMiss);
        _lowestMiss = Math.Min(_lowestMiss, _annealing.BestMiss);
        if (_frame == 0 && _annealing.BestMiss > 0)
        {
            Best.CopyTo(TrialStart);
            X.CopyTo(FinalStart);
            _start = (_annealing.BestMiss, GoodStart * holdout.Variance<T>(_bestMisses));
        }

        // With nothing held out, nothing could tell frames apart.
        return holdout.Rows.Length > 0 && TryNextFrame();
    }

    private bool TryNextFrame()
    {
        bool hasNext = ++_frame < _frames.Length;
        if (hasNext)
        {
            BeginTrial();
        }

        return hasNext;
    }

    private bool IsWithinTolerance()
    {
        double step = Real<T>.ToDouble(TensorPrimitives.Distance<T>(X, Previous));
        RelativeStep = step / Scaling<T>.Norm(X);
        return step < FromSignalUnits(Plan.Options.Tolerance ?? 0);
    }
}
