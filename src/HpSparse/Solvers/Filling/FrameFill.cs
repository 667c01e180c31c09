using System.Numerics.Tensors;
using HpSparse.Frames;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Imaging;

namespace HpSparse.Solvers.Filling;

/// <summary>ZAP with a frame for its attractor. Held-out samples steer its level, and the refit takes the mean of their courses.</summary>
/// <param name="frame">The attractor.</param>
/// <param name="vectors">Three rows of the window's capacity. Candidates may share them.</param>
/// <param name="censoring">Likewise.</param>
/// <param name="tolerance">The caller's.</param>
internal sealed class FrameFill(Frame<double> frame, Matrix<double> vectors, Censoring censoring, double? tolerance) : Candidate
{
    /// <summary>The least level. Beside a window of unit size it is rounding.</summary>
    private const double Faintest = 1e-30;

    /// <summary>The first level, in units of the start's squared miss.</summary>
    private const double FirstShare = 0.3;

    /// <summary>Sums over the folds.</summary>
    private (double LogFirst, double LogBest, int Steps, int Folds) _found;

    /// <summary>The shortest recording that it suits.</summary>
    public int ShortestWindow { get; init; }

    /// <summary>Whether it pays only where peaks are clipped.</summary>
    public bool IsForClipping { get; init; }

    public override bool IsCostly => true;

    public override bool Begin(Window window)
    {
        _found = default;
        return window.Width >= ShortestWindow && (!IsForClipping || window.ClippedCount > 0);
    }

    public override void Fill(Window window, Span<double> x, in Limits limits)
    {
        x.CopyTo(vectors[0]);
        censoring.Load(window);
        if (window.HeldOut.IsEmpty)
        {
            Refit(window, x, limits);
        }
        else
        {
            Anneal(window, x, limits);
        }
    }

    private void Anneal(Window window, Span<double> x, in Limits limits)
    {
        (double mean, double square) = window.Misses(x);
        double first = Math.Max(Faintest, frame.Start(x, FirstShare * square));
        var annealing = new Annealing(first, mean, coils: 1);
        Span<double> best = vectors[2][..x.Length];
        x.CopyTo(best);
        for (bool moves = true; moves && !annealing.IsDone && limits.Reached is null;)
        {
            moves = Step(window, x, annealing.Level);
            if (annealing.Improves(window.Misses(x).Mean))
            {
                x.CopyTo(best);
            }
        }

        best.CopyTo(x);
        _found.LogFirst += Math.Log(first);
        _found.LogBest += Math.Log(Math.Max(Faintest, annealing.BestLevel));
        _found.Steps += annealing.Steps;
        _found.Folds++;
    }

    private void Refit(Window window, Span<double> x, in Limits limits)
    {
        double first = Math.Max(Faintest, frame.Start(x, Math.Exp(_found.LogFirst / _found.Folds)));
        var cooling = new Cooling(first, Math.Exp(_found.LogBest / _found.Folds), _found.Steps / _found.Folds);
        while (!cooling.IsDone && limits.Reached is null && Step(window, x, cooling.Level))
        {
            cooling.Advance();
        }
    }

    /// <summary>Attracts, then fits. False if that moved x by less than the tolerance.</summary>
    private bool Step(Window window, Span<double> x, double level)
    {
        Span<double> previous = vectors[0][..x.Length], s = vectors[1][..x.Length];
        level = Math.Max(level, Faintest);
        frame.Attract(x, previous, Annealing.Momentum, level, s);
        x.CopyTo(previous);
        censoring.Impute(s, level);
        window.Fit(s, x);
        return tolerance is null || Math.ScaleB(TensorPrimitives.Distance<double>(x, previous), window.Exponent) >= tolerance;
    }
}
