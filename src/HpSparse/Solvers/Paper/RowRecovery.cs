using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Selection;

namespace HpSparse.Solvers.Paper;

/// <summary>The paper's Methods 1 and 2. Iteration n takes row n mod M, so the second row comes first.</summary>
internal sealed class RowRecovery<T> : Recovery<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int DefaultPasses = 3000;

    private readonly RowPlan<T> _plan;
    private readonly Refitter<T>? _refitter;
    private readonly ConjugateGradients<T>? _leastSquares;
    private readonly Buffer<T> _passStart;
    private readonly Buffer<T> _stepStart;

    // For each row of the window, the newest first: its index, a·s, and its weight in the step. Then where they all start.
    private readonly int[] _window;
    private readonly T[] _predictions;
    private readonly T[] _gains;
    private readonly int[] _starts;

    private RowSchedule<T> _schedule;
    private bool _measuresSteps;

    public RowRecovery(RowPlan<T> plan)
        : base(plan.Prepared.Shape, plan.Options.MaxIterations ?? (int)Math.Min(int.MaxValue, (long)DefaultPasses * Math.Max(plan.Rows.Rows, 64)))
    {
        int window = plan.AgeWeights.Length;
        _plan = plan;
        _refitter = plan.Refits?.CreateRefitter();
        _passStart = new Buffer<T>(Estimate.Length);
        _stepStart = new Buffer<T>(Estimate.Length);
        (_window, _predictions, _gains, _starts) = (new int[window], new T[window], new T[window], new int[window + 1]);
        PollMask = 15;
        if (plan.Options.Kappa is null)
        {
            _leastSquares = new ConjugateGradients<T>(plan.Prepared.Operator);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override SolveStatus? Step()
    {
        Matrix<T> rows = _plan.Rows;
        int row = _window[0];
        int next = row + 1 == rows.Rows ? 0 : row + 1;
        T error = Measurements.Span[row] - _predictions[0];
        if (_window.Length == 1)
        {
            _predictions[0] = _plan.Recursions.Adapt(Estimate.Padded, _schedule.Pull, _plan.Steps[row] * error, rows[row], rows[next]);
        }
        else
        {
            StepWindow(next);
        }

        _window[0] = next;
        if (!_schedule.Observe(Real<T>.ToDouble(error), Real<T>.ToDouble(_plan.Steps[row])))
        {
            return SolveStatus.Diverged;
        }

        if (_measuresSteps && MeasureStep() < _schedule.Tolerance && _plan.Options.JudgeEachRow)
        {
            return SolveStatus.Converged;
        }

        return row == 0 && EndPass() ? SolveStatus.Converged : null;
    }

    protected override SolveStatus? Start(bool warm)
    {
        if (warm && _plan.Options.Kappa is null)
        {
            // Large wrong entries would lie beyond the attraction's reach, and stay.
            DropIfWorseThanZero();
        }

        int rows = _plan.Rows.Rows;
        for (int age = 0; age < _window.Length; age++)
        {
            _window[age] = (((1 - age) % rows) + rows) % rows;
            _predictions[age] = Vectors<T>.Dot(_plan.Rows[_window[age]], Estimate.Padded);
        }

        Estimate.Padded.CopyTo(_passStart.Padded);
        Estimate.Padded.CopyTo(_stepStart.Padded);
        _schedule = new RowSchedule<T>(_plan, this, Measurements.Span);
        _measuresSteps = IsObserved || (_plan.Options.JudgeEachRow && _schedule.Tolerance > 0);
        return _schedule.InverseScale == 0 ? SolveStatus.Converged : null;
    }

    protected override Ending Finish(SolveStatus status)
    {
        // A constant step only circles the least-squares answer. That matters with M ≥ N, where there is nothing for
        // sparsity to decide, and where rows contradict one another so much that the circle is wider than y.
        if (status == SolveStatus.Converged && _leastSquares is not null && (Measurements.Length >= Estimate.Length || DropIfWorseThanZero()))
        {
            double rounding = Math.Pow(8 * Real<T>.Epsilon, 2) * Vectors<T>.Energy(Measurements.Span);
            bool settled = _leastSquares.Solve(Measurements.Span, Estimate.Span, default, rounding, 100 + (10 * Estimate.Length), Limits);
            status = settled ? status : Limits.Reached ?? SolveStatus.IterationLimit;
        }

        return _refitter?.Refit(Measurements.Span, Estimate.Span, status, Limits) ?? new Ending(status);
    }

    protected override void Measure(Span<T> y) => RowProducts<T>.Multiply(_plan.Rows, Estimate.Padded, y);

    [MethodImpl(Jit.Hot)]
    private void StepWindow(int next)
    {
        Matrix<T> rows = _plan.Rows;
        Span<T> y = Measurements.Span;
        _starts[0] = next * rows.Stride;
        for (int age = _window.Length - 1; age >= 0; age--)
        {
            int row = _window[age];
            _gains[age] = _plan.Steps[row] * _plan.AgeWeights[age] * (y[row] - _predictions[age]);
            _starts[age + 1] = row * rows.Stride;
            _window[age] = age > 0 ? _window[age - 1] : next;
        }

        _plan.Recursions.AdaptWindow(Estimate.Padded, _schedule.Pull, _gains, rows.Storage, _starts, _predictions);
    }

    /// <summary>‖s(n) − s(n − 1)‖. It takes a sweep of its own, and so is measured only for an observer or the paper's stop rule.</summary>
    [MethodImpl(Jit.Hot)]
    private double MeasureStep()
    {
        double step = Math.Sqrt(Vectors<T>.Track(Estimate.Padded, _stepStart.Padded));
        RelativeStep = step * _schedule.InverseScale;
        return step;
    }

    [MethodImpl(Jit.Hot)]
    private bool EndPass()
    {
        Vectors<T>.Flush(Estimate.Padded, Real<T>.From(Real<T>.Negligible));
        double moved = Math.Sqrt(Vectors<T>.Track(Estimate.Padded, _passStart.Padded));
        return _schedule.EndPass(moved);
    }
}
