using System.Diagnostics.CodeAnalysis;
using HpSparse.Attraction;
using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Paper;

/// <summary>
/// The LMS family's α, κ and ε: the caller's, or else the data's. Over one pass the attraction acts as a threshold on each
/// column's correlation with the errors. By default that threshold follows the errors' own size, as in the square-root
/// lasso, so κ shrinks to nothing on clean data and comes to rest just above the noise on other data.
/// </summary>
internal struct RowSchedule<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly RowPlan<T> _plan;
    private readonly double _explosion;
    private readonly double _chance;
    private readonly double _alpha;
    private Pull<T> _pull;
    private double _stride;
    private double _errorEnergy;
    private double _pushEnergy;
    private double _stageStride;
    private int _passes;

    public RowSchedule(RowPlan<T> plan, Recovery<T> units, ReadOnlySpan<T> y)
    {
        LmsFamilyOptions options = plan.Options;
        int rows = y.Length, columns = units.Estimate.Length;
        double weighted = 0;
        for (int row = 0; row < rows; row++)
        {
            weighted += Real<T>.ToDouble(plan.Mu[row]) * Math.Pow(Real<T>.ToDouble(y[row]), 2);
        }

        // A row sees about 1/N of a signal's energy.
        double scale = plan.MeanShare > 0 ? Math.Sqrt(weighted * columns / (rows * plan.MeanShare)) : 0;
        scale = double.IsFinite(scale) ? scale : 1;
        RowTuning tuning = plan.Tuning;
        _plan = plan;
        _chance = tuning.ThresholdAt(rows, columns) * plan.WindowWeight * Math.Sqrt(plan.MeanShare / columns) / rows;
        _alpha = options.Alpha is { } alpha
            ? units.FromSignalUnits(alpha, -1)
            : Math.Sqrt(Math.Min(rows, columns)) / (tuning.Reach * scale);
        _stride = options.Kappa is { } kappa
            ? units.FromSignalUnits(kappa, 2) * _alpha
            : tuning.FirstStride * _chance * Math.Sqrt(weighted);
        _pull = Pull<T>.WithStride(_alpha, _stride);
        InverseScale = scale > 0 ? 1 / scale : 0;
        Tolerance = options.Tolerance is { } tolerance ? units.FromSignalUnits(tolerance) : Math.Max(1e-6, 16 * Real<T>.Epsilon) * scale;

        // Errors may reach what the start and the attraction's own hops put there. A stable step cannot go far beyond.
        double reach = Real<T>.ToDouble(Vectors<T>.MaxAbs(units.Estimate.Span)) + (_stride * rows);
        _explosion = (plan.MayDiverge ? 1e3 : 1e12) * (Vectors<T>.Energy(y) + (plan.TotalEnergy * reach * reach));
    }

    [UnscopedRef]
    public readonly ref readonly Pull<T> Pull => ref _pull;

    /// <summary>One over an estimate of ‖s‖; 0 if no row sees anything.</summary>
    public double InverseScale { get; }

    public double Tolerance { get; }

    /// <summary>Takes note of one row's error and step size. False if the errors have exploded.</summary>
    [MethodImpl(Jit.Inline)]
    public bool Observe(double error, double step)
    {
        _errorEnergy += error * error;
        _pushEnergy += step * error * error;
        return _errorEnergy < _explosion;
    }

    /// <summary>Adjusts κ after a pass that moved the estimate so far, and tells whether the solve has settled.</summary>
    [MethodImpl(Jit.Hot)]
    public bool EndPass(double moved)
    {
        double target = _chance * Math.Sqrt(_pushEnergy);
        _errorEnergy = 0;
        _pushEnergy = 0;
        if (_plan.Options.Kappa is not null)
        {
            return moved < Tolerance;
        }

        _stride = Math.Clamp(target, 0.95 * _stride, _stride);
        _pull = Pull<T>.WithStride(_alpha, _stride);
        if (moved < Tolerance)
        {
            return true;
        }

        if (_plan.Options.Tolerance is not null || ++_passes % _plan.Tuning.StagePasses != 0)
        {
            return false;
        }

        // At rest κ no longer shrinks, and the estimate moves by no more than its entries' hops across zero.
        bool resting = _stageStride > 0 && _stride > 0.98 * _stageStride && moved < 2 * _stride * Math.Sqrt(_plan.Prepared.Shape.Columns);
        _stageStride = _stride;
        return resting;
    }
}
