using HpSparse.Attraction;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Paper;

/// <summary>What Methods 1 and 2 share: their start, their stop rule and their finish.</summary>
internal abstract class RowRecovery<T> : Recovery<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int DefaultPasses = 3000;

    private readonly SupportRefit<T>? _refit;
    private readonly ConjugateGradients<T>? _leastSquares;
    private readonly Buffer<T> _passStart;
    private readonly Buffer<T> _stepStart;
    private RowSchedule<T> _schedule;
    private bool _measuresSteps;

    protected RowRecovery(RowPlan<T> plan)
        : base(plan.Prepared.Shape, plan.Options.MaxIterations ?? int.CreateSaturating((long)DefaultPasses * Math.Max(plan.Rows.Rows, 64)))
    {
        Plan = plan;
        PollMask = 15;
        _refit = plan.Design is null ? null : new(plan.Design);
        _passStart = new Buffer<T>(Estimate.Length);
        _stepStart = new Buffer<T>(Estimate.Length);
        _leastSquares = plan.Options.Kappa is null ? new(plan.Prepared.Operator) : null;
    }

    protected RowPlan<T> Plan { get; }

    /// <summary>The estimate s(n).</summary>
    protected Span<T> S
    {
        [MethodImpl(Jit.Inline)]
        get => Estimate.Padded;
    }

    /// <summary>α and κ.</summary>
    protected ref readonly Pull<T> Attraction
    {
        [MethodImpl(Jit.Inline)]
        get => ref _schedule.Pull;
    }

    /// <summary>Goes back to the first iteration, with the estimate as it stands.</summary>
    protected abstract void Rewind();

    /// <summary>Applies the stop rule after an iteration on row k, whose error was e.</summary>
    [MethodImpl(Jit.Inline)]
    protected SolveStatus? Judge(int k, T e)
    {
        if (!_schedule.Observe(Real<T>.ToDouble(e), Real<T>.ToDouble(Plan.Mu[k])))
        {
            return SolveStatus.Diverged;
        }

        if (_measuresSteps && MeasureStep() < _schedule.Tolerance && Plan.Options.JudgeEachRow)
        {
            return SolveStatus.Converged;
        }

        return k == 0 && EndPass() ? SolveStatus.Converged : null;
    }

    protected sealed override SolveStatus? Start(bool warm)
    {
        if (warm && Plan.Options.Kappa is null)
        {
            // Large wrong entries would lie beyond the attraction's reach, and stay.
            DropIfWorseThanZero();
        }

        Rewind();
        Estimate.Padded.CopyTo(_passStart.Padded);
        Estimate.Padded.CopyTo(_stepStart.Padded);
        _schedule = new RowSchedule<T>(Plan, this, Measurements.Span);
        _measuresSteps = IsObserved || (Plan.Options.JudgeEachRow && _schedule.Tolerance > 0);
        return _schedule.InverseScale == 0 ? SolveStatus.Converged : null;
    }

    protected sealed override Ending Finish(SolveStatus status)
    {
        // A constant step only circles the least-squares answer. That matters with M ≥ N, where there is nothing for
        // sparsity to decide, and where rows contradict one another so much that the circle is wider than y.
        if (status == SolveStatus.Converged && _leastSquares is not null
            && (Measurements.Length >= Estimate.Length || DropIfWorseThanZero()))
        {
            double rounding = Math.Pow(8 * Real<T>.Epsilon, 2) * Vectors<T>.Energy(Measurements.Span);
            bool settled = _leastSquares.Solve(Measurements.Span, Estimate.Span, default, rounding, 100 + (10 * Estimate.Length), Limits);
            status = settled ? status : Limits.Reached ?? SolveStatus.IterationLimit;
        }

        return _refit?.Apply(this, status) ?? new Ending(status);
    }

    protected sealed override void Measure(ReadOnlySpan<T> s, Span<T> y) => RowProducts<T>.Multiply(Plan.Rows, s, y);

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
