using HpSparse.Attraction;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Projection;

namespace HpSparse.Solvers.Paper;

/// <summary>The paper's Method 3, l0-ZAP.</summary>
internal sealed class ZapRecovery<T>(Shape<T> shape, ZapOptions options, Projector<T> projector, SupportRefit<T>? refit, bool alone)
    : ProjectingRecovery<T>(shape, options.MaxIterations ?? DefaultIterations, projector, alone)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public const int DefaultIterations = 2000;

    private readonly Recursions<T> _recursions = Recursions<T>.For(options.Attractor, shape.Parts == 2);
    private readonly Buffer<T> _previous = new(shape.Columns);
    private ZapSchedule<T> _schedule;
    private double _count;

    public override Span<T> Point => Estimate.Padded;

    /// <summary>Step 1: s(0) = A⁺y, the projection of zero.</summary>
    protected override SolveStatus? Start(bool warm)
    {
        if (warm && options.Kappa is null)
        {
            // Large wrong entries would lie beyond the attraction's reach, and stay.
            DropIfWorseThanZero();
        }

        Projector.Project(Point, State, Limits);
        Point.CopyTo(_previous.Padded);
        double shortestEnergy = Vectors<T>.Energy(State.Target.Span);
        _schedule = new ZapSchedule<T>(options, this, Projector.Rank, shortestEnergy);
        if (warm)
        {
            _schedule.Resume(Point, Vectors<T>.Energy(State.Gap.Span) / shortestEnergy, _recursions);
        }

        return _schedule.HasNothingToDo ? SolveStatus.Converged : null;
    }

    /// <summary>Step 3: s(n) = s(n − 1) + κ·g(s(n − 1)). Step 4, s(n) += A⁺(y − As(n)), follows.</summary>
    [MethodImpl(Jit.Hot)]
    public override Span<T> BeforeProjection()
    {
        _count = Real<T>.ToDouble(_recursions.Attract(Point, _schedule.Pull));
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

        return refit?.Apply(this, status) ?? new Ending(status);
    }

    protected override void Measure(ReadOnlySpan<T> s, Span<T> y) => Projector.Measure(s, y[..Measurements.Length], State);
}
