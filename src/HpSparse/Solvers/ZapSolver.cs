using HpSparse.Attraction;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Paper;
using HpSparse.Solvers.Projection;
using HpSparse.Solvers.Selection;

namespace HpSparse;

/// <summary>l0-ZAP, the paper's Method 3: draws the estimate towards zero, projects it back onto As = y, and repeats.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class ZapSolver<T> : SparseSolver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int DefaultIterations = 2000;

    private readonly ZapOptions _options;
    private readonly Shape _shape;
    private readonly Recursions<T> _recursions;
    private readonly Projector<T> _projector;
    private readonly RefitPlan<T>? _refits;

    /// <summary>Prepares to solve problems with one operator. Of a dense matrix it keeps the factors alone, about MN + M²/2 entries.</summary>
    /// <param name="a">The operator A.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="ArgumentException">An option is out of range, or the operator fails its checks.</exception>
    public ZapSolver(SensingOperator<T> a, ZapOptions? options = null)
        : base(a, options ??= new())
    {
        _options = options;
        _recursions = Recursions<T>.For(options.Attractor);
        var prepared = Prepared<T>.ForProjection(a);
        _shape = prepared.Shape;
        _projector = Projector<T>.For(prepared.Operator, options.Workers);
        _refits = options.Refit ? new RefitPlan<T>(prepared, _projector.ClearRank) : null;
        Reserve(_projector.BatchSlots);
    }

    private protected override Workspace<T> CreateWorkspace(int slots)
    {
        Refitter<T>? refitter = _refits?.CreateRefitter();
        return _projector.CreateWorkspace([.. Enumerable.Range(0, slots).Select(_ => new Run(this, refitter, slots == 1))]);
    }

    private sealed class Run(ZapSolver<T> solver, Refitter<T>? refitter, bool alone)
        : ProjectingRecovery<T>(solver._shape, solver._options.MaxIterations ?? DefaultIterations, solver._projector, alone)
    {
        private readonly Buffer<T> _previous = new(solver.Columns);
        private ZapSchedule<T> _schedule;
        private double _count;

        public override Span<T> Point => Estimate.Padded;

        /// <summary>Step 1: s(0) = A⁺y, the projection of zero.</summary>
        protected override SolveStatus? Start(bool warm)
        {
            if (warm && solver._options.Kappa is null)
            {
                // Large wrong entries would lie beyond the attraction's reach, and stay.
                DropIfWorseThanZero();
            }

            Projector.Project(Point, State, Limits);
            Point.CopyTo(_previous.Padded);
            double shortestEnergy = Vectors<T>.Energy(State.Target.Span);
            _schedule = new ZapSchedule<T>(solver._options, this, Projector.Rank, shortestEnergy);
            if (warm)
            {
                _schedule.Resume(Point, Vectors<T>.Energy(State.Gap.Span) / shortestEnergy, Projector.Rank, solver._recursions);
            }

            return _schedule.HasNothingToDo ? SolveStatus.Converged : null;
        }

        /// <summary>Step 3: s(n) = s(n − 1) + κ·g(s(n − 1)). Step 4, s(n) += A⁺(y − As(n)), follows.</summary>
        [MethodImpl(Jit.Hot)]
        public override Span<T> BeforeProjection()
        {
            _count = Real<T>.ToDouble(solver._recursions.Attract(Point, _schedule.Pull));
            return Point;
        }

        /// <summary>Step 2: stop when ‖s(n) − s(n − 1)‖ &lt; ε.</summary>
        [MethodImpl(Jit.Hot)]
        public override SolveStatus? AfterProjection()
        {
            double step = Math.Sqrt(Vectors<T>.Track(Point, _previous.Padded));
            RelativeStep = step / _schedule.Scale;
            _schedule.Advance(_count);
            return !double.IsFinite(step) ? SolveStatus.Diverged : step < _schedule.Tolerance ? SolveStatus.Converged : null;
        }

        protected override Ending Finish(SolveStatus status)
        {
            if (status == SolveStatus.Converged && !Projector.Settle(Point, State, Limits))
            {
                status = Limits.Reached ?? SolveStatus.IterationLimit;
            }

            return refitter?.Refit(Measurements.Span, Estimate.Span, status, Limits) ?? new Ending(status);
        }

        protected override void Measure(Span<T> y) => Projector.Measure(Point, y[..solver.Rows], State);
    }
}
