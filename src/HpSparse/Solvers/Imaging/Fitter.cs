using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Imaging;

/// <summary>
/// Moves an estimate towards the measurements that are not held out. With orthonormal rows that is the projection. Otherwise a few
/// conjugate gradients stand in for it, which leave the weak directions, where noise would be magnified, to the attraction.
/// </summary>
internal sealed class Fitter<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Steps = 3, SettlingSteps = 1000;

    private readonly ImagingPlan<T> _plan;
    private readonly int[] _held;
    private readonly T[] _weights;
    private readonly T[] _misses;
    private readonly Buffer<T> _gap;
    private readonly Buffer<T> _move;
    private readonly ConjugateGradients<T>? _gradients;
    private readonly Buffer<T> _scratch;

    public Fitter(ImagingPlan<T> plan, int[] held)
    {
        _plan = plan;
        _held = held;
        _weights = plan.RowScales is { } scales ? [.. scales] : [.. Enumerable.Repeat(T.One, plan.A.Rows)];
        _misses = new T[held.Length];
        _gap = new Buffer<T>(plan.A.Rows);
        _move = new Buffer<T>(plan.A.Columns);
        _gradients = plan.A.TakesUnitSteps && !plan.Settles ? null : new(new ScaledOperator<T>(plan.A, _weights, null));
        _scratch = new Buffer<T>(plan.A.ScratchLength);
    }

    /// <summary>By how much the latest estimate, before its move, missed each held-out measurement on a row of about unit length.</summary>
    public ReadOnlySpan<T> Misses => _misses;

    /// <summary>Their mean size, which a few large ones sway less than it would their energy.</summary>
    public double MeanMiss => _held.Length == 0 ? 0 : Real<T>.ToDouble(TensorPrimitives.SumOfMagnitudes(Misses)) / _held.Length;

    /// <summary>Starts afresh, with or without the held-out measurements.</summary>
    public void Reset(bool holdsOut)
    {
        _move.Span.Clear();
        foreach (int row in _held)
        {
            _weights[row] = holdsOut ? T.Zero : _plan.RowScales?[row] ?? T.One;
        }
    }

    /// <summary>Takes y − As, and from it the <see cref="Misses"/> of s.</summary>
    [MethodImpl(Jit.Hot)]
    public void Compare(ReadOnlySpan<T> s, ReadOnlySpan<T> y)
    {
        Span<T> gap = _gap.Span;
        _plan.A.Apply(s, gap, _scratch.Span);
        Vectors<T>.Axpby(T.One, y, -T.One, gap);
        for (int i = 0; i < _held.Length; i++)
        {
            _misses[i] = gap[_held[i]] * (_plan.RowScales?[_held[i]] ?? T.One);
        }
    }

    /// <summary>x = s + A⁺(y − As) to the end, for data that has no noise.</summary>
    public void Settle(ReadOnlySpan<T> s, ReadOnlySpan<T> y, Span<T> x, in Limits limits) => Fit(s, y, x, limits, SettlingSteps);

    /// <summary>x = s + A⁺(y − As), roughly.</summary>
    [MethodImpl(Jit.Hot)]
    public void Fit(ReadOnlySpan<T> s, ReadOnlySpan<T> y, Span<T> x, in Limits limits, int steps = Steps)
    {
        Compare(s, y);
        Span<T> gap = _gap.Span;
        Vectors<T>.Multiply(gap, _weights, gap);
        if (_gradients is null || (_plan.A.TakesUnitSteps && steps == Steps))
        {
            _plan.A.ApplyAdjoint(gap, _move.Span, _scratch.Span);
        }
        else
        {
            double rounding = Math.Pow(8 * Real<T>.Epsilon, 2) * Vectors<T>.Energy(gap);
            _gradients.Solve(gap, _move.Span, default, rounding, steps, limits);
        }

        TensorPrimitives.Add(s, _move.Span, x);
    }
}
