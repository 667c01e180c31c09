using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Filling;

/// <summary>Fills a window: tries every candidate on held-out samples, refits those that count with all samples, and mixes them.</summary>
/// <remarks>The first two candidates are the classical fills. The better of them in the first fold is the start of the others.</remarks>
internal sealed class Ensemble
{
    /// <summary>A costly candidate is dropped if its squared miss in the first fold is so many times the lowest.</summary>
    private const double Hopeless = 4;

    private readonly Window _window;
    private readonly Candidate[] _candidates;
    private readonly Imitation _imitation;
    private readonly Stacking _stacking;
    private readonly Matrix<double> _fills;
    private readonly double[] _misses;

    /// <summary>The candidates that are in use, in their order.</summary>
    private readonly List<int> _used;

    private bool _startsFromSecond;

    public Ensemble(FillPlan plan, Window window)
    {
        _window = window;
        _candidates = plan.CreateCandidates();
        _imitation = new Imitation(window, plan.Capacity);
        _stacking = new Stacking(window, _candidates.Length, plan.Capacity);
        _fills = new Matrix<double>(4, plan.Capacity);
        _misses = new double[_candidates.Length];
        _used = new(_candidates.Length);
    }

    /// <summary>The first candidate's fill, until the mixture is complete.</summary>
    public Span<double> Answer => _fills[0][.._window.Length];

    private Span<double> Start => _fills[1][.._window.Length];

    private Span<double> X => _fills[2][.._window.Length];

    private Span<double> Mixture => _fills[3][.._window.Length];

    private ReadOnlySpan<int> Used => CollectionsMarshal.AsSpan(_used);

    /// <summary>Gives the <see cref="Answer"/> its first fill, which is finite whatever the limits.</summary>
    public void Begin(in Limits limits)
    {
        _window.Values.CopyTo(Answer);
        _candidates[0].Fill(_window, Answer, limits);
        _window.Fit(Answer, Answer);
    }

    /// <summary>Improves the answer, unless the watch stops it. Returns the expected squared error of the core, if it is known.</summary>
    public double? Improve(IWatch watch)
    {
        Enlist();
        _stacking.Begin();
        for (int fold = 0; _imitation.TryHoldOut(fold); fold++)
        {
            bool isComplete = TryFold(isFirst: fold == 0, watch);
            _window.Restore();
            if (!isComplete)
            {
                return null;
            }
        }

        _stacking.Solve(Used);
        return TryRefit(watch) ? _stacking.ErrorOf(Answer) : null;
    }

    private void Enlist()
    {
        _used.Clear();
        _startsFromSecond = false;
        for (int candidate = 0; candidate < _candidates.Length; candidate++)
        {
            if (_candidates[candidate].Begin(_window))
            {
                _used.Add(candidate);
            }
        }
    }

    private bool TryFold(bool isFirst, IWatch watch)
    {
        Answer.CopyTo(Start);
        _window.Forget(Start);
        foreach (int candidate in Used)
        {
            if (!TryRun(candidate, watch))
            {
                return false;
            }

            _stacking.Record(candidate, X);
            _misses[candidate] = _window.Misses(X).Square;
            _startsFromSecond |= isFirst && candidate == 1 && _misses[1] < _misses[0];
            KeepIfStart(candidate);
        }

        if (isFirst)
        {
            DropHopeless();
        }

        _stacking.AddFold(_imitation.Groups, Used);
        return true;
    }

    private void DropHopeless()
    {
        double lowest = double.PositiveInfinity;
        foreach (int candidate in Used)
        {
            lowest = Math.Min(lowest, _misses[candidate]);
        }

        for (int k = _used.Count - 1; k >= 0; k--)
        {
            if (_candidates[_used[k]].IsCostly && !(_misses[_used[k]] <= Hopeless * lowest) && !IsContinued(k))
            {
                _used.RemoveAt(k);
            }
        }
    }

    private bool TryRefit(IWatch watch)
    {
        Answer.CopyTo(Start);
        Mixture.Clear();
        for (int k = 0; k < _used.Count; k++)
        {
            if (IsNeeded(k))
            {
                if (!TryRun(_used[k], watch))
                {
                    return false;
                }

                _stacking.AddShare(_used[k], X, Mixture);
                KeepIfStart(_used[k]);
            }
        }

        _window.Fit(Mixture, Answer);
        return true;
    }

    private bool IsStart(int candidate) => candidate == 0 || (candidate == 1 && _startsFromSecond);

    private bool IsContinued(int k) => k + 1 < _used.Count && _candidates[_used[k + 1]].Continues;

    private bool IsNeeded(int k) => IsStart(_used[k]) || _stacking.Counts(_used[k]) || (IsContinued(k) && IsNeeded(k + 1));

    private void KeepIfStart(int candidate)
    {
        if (IsStart(candidate))
        {
            X.CopyTo(Start);
        }
    }

    private bool TryRun(int candidate, IWatch watch)
    {
        if (!_candidates[candidate].Continues)
        {
            Start.CopyTo(X);
        }

        _candidates[candidate].Fill(_window, X, watch.Limits);
        _window.Fit(X, X);
        double step = TensorPrimitives.Distance<double>(X, Start);
        return watch.GoesOn(step > 0 ? step / Scaling<double>.Norm(X) : 0);
    }
}
