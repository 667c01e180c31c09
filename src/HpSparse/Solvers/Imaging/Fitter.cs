using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Imaging;

/// <summary>
/// Moves an estimate towards the measurements that are not held out: x = s + A⁺r, for the residual r of s. With orthonormal rows A⁺ is
/// the adjoint. Otherwise the plan's <see cref="Polynomial"/> stands in for it.
/// </summary>
internal sealed class Fitter<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Enough to reach the end, for data that has no noise.</summary>
    private const int SettlingSteps = 1000;

    private readonly ImagingPlan<T> _plan;
    private readonly int[] _held;
    private readonly T[] _settlingWeights;
    private readonly T[] _misses;
    private readonly Buffer<T> _gap;
    private readonly Buffer<T> _move;
    private readonly Buffer<T> _product;
    private readonly ConjugateGradients<T>? _gradients;
    private readonly Buffer<T> _scratch;
    private FitPlan<T> _fit;
    private Residual<T>? _residual;
    private int[] _excluded = [];

    public Fitter(ImagingPlan<T> plan, int[] held)
    {
        (_plan, _fit) = (plan, plan.Fit);
        _held = held;
        _settlingWeights = new T[plan.Settles ? plan.A.Rows : 0];
        _misses = new T[held.Length];
        _gap = new Buffer<T>(plan.A.Rows);
        _move = new Buffer<T>(plan.A.Columns);
        _product = new Buffer<T>(Math.Max(plan.A.Rows, plan.A.TakesUnitSteps ? 0 : plan.A.Columns));
        _gradients = plan.Settles ? new(new ScaledOperator<T>(plan.A, _settlingWeights, null)) : null;
        _scratch = new Buffer<T>(Math.Max(plan.A.ScratchLength, plan.Fit.Preconditioner.ScratchLength));
    }

    public Polynomial Polynomial { get; private set; }

    /// <summary>By how much the latest estimate, before its move, missed each held-out measurement on a row of about unit length.</summary>
    public ReadOnlySpan<T> Misses => _misses;

    /// <summary>Their mean size, which a few large ones sway less than it would their energy.</summary>
    public double MeanMiss => _held.Length == 0 ? 0 : Real<T>.ToDouble(TensorPrimitives.SumOfMagnitudes(Misses)) / _held.Length;

    /// <summary>That of its weighed residual on all rows, once none is held out.</summary>
    public double MeanSquare { get; private set; }

    /// <summary>Starts on a problem, with the hold-out.</summary>
    public void Reset(Residual<T> residual, FitPlan<T> fit)
    {
        (_residual, _fit, Polynomial) = (residual, fit, fit.Polynomial);
        HoldOut();
    }

    public void HoldOut() => _excluded = _held;

    public void UseAll() => _excluded = [];

    /// <summary>Doubles the degree for the rest of the problem, unless the plan says that this gains no more.</summary>
    public bool TrySteepen()
    {
        bool pays = Polynomial.Degree < _fit.Steepening * _fit.Polynomial.Degree;
        Polynomial = pays ? Polynomial with { Degree = 2 * Polynomial.Degree } : Polynomial;
        return pays;
    }

    /// <summary>One step of the loop, which goes a share of the way. Cut short, it is a polynomial of a lower degree.</summary>
    [MethodImpl(Jit.Hot)]
    public void Fit(ReadOnlySpan<T> s, Span<T> x, in Limits limits, double share = 1)
    {
        Span<T> gap = Compare(s), move = _move.Span;
        for (int step = 1; step <= Polynomial.Degree && (step == 1 || limits.Reached is null); step++)
        {
            (double latest, double length) = Polynomial.Weights(step);
            if (step > 1)
            {
                Span<T> image = _product.Span[..gap.Length];
                _plan.A.Apply(move, image, _scratch.Span);
                Weigh(image);
                Vectors<T>.Axpy(Real<T>.From(-_fit.Balance.Gain), image, gap);
            }

            Span<T> gradient = step == 1 ? move : _product.Span[..move.Length];
            _plan.A.ApplyAdjoint(gap, gradient, _scratch.Span);
            _fit.Preconditioner.Apply(gradient, _scratch.Span);
            Vectors<T>.Axpby(Real<T>.From(length), gradient, Real<T>.From(latest), move);
            TensorPrimitives.MultiplyAddEstimate(move, Real<T>.From(share * _fit.Balance.Gain), step == 1 ? s : x, x);
        }
    }

    /// <summary>Goes the whole way, by conjugate gradients.</summary>
    public void Settle(ReadOnlySpan<T> s, Span<T> x, in Limits limits)
    {
        Span<T> gap = Compare(s);
        Array.Fill(_settlingWeights, T.One);
        Weigh(_settlingWeights);
        double rounding = Math.Pow(8 * Real<T>.Epsilon, 2) * Vectors<T>.Energy(gap);
        _move.Span.Clear();
        _gradients!.Solve(gap, _move.Span, default, rounding, SettlingSteps, limits);
        TensorPrimitives.Add(s, _move.Span, x);
    }

    /// <summary>Takes the weighted residual of s, and its <see cref="Misses"/>.</summary>
    [MethodImpl(Jit.Hot)]
    private Span<T> Compare(ReadOnlySpan<T> s)
    {
        Span<T> gap = _gap.Span;
        _plan.A.Apply(s, gap, _scratch.Span);
        _residual!.Take(gap, _held, _misses);
        for (int i = 0; i < _held.Length; i++)
        {
            _misses[i] *= _fit.Balance.ScaleOf(_held[i]);
        }

        MeanSquare = _excluded is [] ? WeighedMeanSquare(gap) : double.NaN;
        Weigh(gap);
        return gap;
    }

    private double WeighedMeanSquare(ReadOnlySpan<T> gap)
    {
        Span<T> weights = _product.Span[..gap.Length];
        weights.Fill(T.One);
        Weigh(weights);
        double total = Vectors<T>.Sum(weights);
        Vectors<T>.Multiply(weights, gap, weights);
        return _fit.Balance.Gain * Real<T>.ToDouble(Vectors<T>.Dot(gap, weights)) / total;
    }

    /// <summary>Multiplies each row by its weight in least squares, which is 1 for a typical one.</summary>
    private void Weigh(Span<T> rows)
    {
        _fit.Balance.Shorten(rows);
        _fit.Balance.Shorten(rows);
        _residual!.Weigh(rows);
        foreach (int row in _excluded)
        {
            rows[row] = T.Zero;
        }
    }
}
