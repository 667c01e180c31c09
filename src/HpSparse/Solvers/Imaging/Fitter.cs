using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Imaging;

/// <summary>
/// Moves an estimate towards the measurements that are not held out: x = s + A⁺r, for the residual r of s. With orthonormal rows A⁺ is
/// the adjoint. Otherwise a few conjugate gradients stand in for it, which leave the weak directions, where noise would be magnified,
/// to the attraction.
/// </summary>
internal sealed class Fitter<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Enough to reach the end, for data that has no noise.</summary>
    public const int SettlingSteps = 1000;

    private const int RoughSteps = 3;

    private readonly ImagingPlan<T> _plan;
    private readonly int[] _held;
    private readonly T[] _weights;
    private readonly T[] _misses;
    private readonly Buffer<T> _gap;
    private readonly Buffer<T> _move;
    private readonly ConjugateGradients<T>? _gradients;
    private readonly Buffer<T> _scratch;
    private Residual<T> _residual = Residual<T>.OfZeros;
    private int[] _excluded = [];

    public Fitter(ImagingPlan<T> plan, int[] held)
    {
        _plan = plan;
        _held = held;
        _weights = new T[plan.A.Rows];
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

    /// <summary>Starts on a problem, with the hold-out.</summary>
    public void Reset(Residual<T> residual)
    {
        _residual = residual;
        HoldOut();
    }

    public void HoldOut() => Exclude(_held);

    public void UseAll() => Exclude([]);

    /// <summary>Takes the weighted residual of s, and its <see cref="Misses"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public Span<T> Compare(ReadOnlySpan<T> s)
    {
        Span<T> gap = _gap.Span;
        _plan.A.Apply(s, gap, _scratch.Span);
        _residual.Take(gap, _held, _misses);
        for (int i = 0; i < _held.Length && _plan.RowScales is { } scales; i++)
        {
            _misses[i] *= scales[_held[i]];
        }

        if (_residual.Varies)
        {
            Weigh();
        }

        Vectors<T>.Multiply(gap, _weights, gap);
        return gap;
    }

    /// <summary>One step of the loop.</summary>
    public void Fit(ReadOnlySpan<T> s, Span<T> x, in Limits limits)
    {
        if (_plan.A.TakesUnitSteps)
        {
            Span<T> gap = Compare(s);
            Vectors<T>.Multiply(gap, _weights, gap);
            _plan.A.ApplyAdjoint(gap, _move.Span, _scratch.Span);
            TensorPrimitives.Add(s, _move.Span, x);
        }
        else
        {
            Solve(s, x, RoughSteps, limits);
        }
    }

    /// <summary>So many conjugate gradients, from the latest move.</summary>
    public void Solve(ReadOnlySpan<T> s, Span<T> x, int steps, in Limits limits)
    {
        Span<T> gap = Compare(s);
        double rounding = Math.Pow(8 * Real<T>.Epsilon, 2) * Vectors<T>.Energy(gap);
        _gradients!.Solve(gap, _move.Span, default, rounding, steps, limits);
        TensorPrimitives.Add(s, _move.Span, x);
    }

    private void Exclude(int[] rows)
    {
        _excluded = rows;
        _move.Span.Clear();
        Weigh();
    }

    private void Weigh()
    {
        Array.Fill(_weights, T.One);
        _plan.RowScales?.CopyTo(_weights, 0);
        _residual.Weigh(_weights);
        foreach (int row in _excluded)
        {
            _weights[row] = T.Zero;
        }
    }
}
