using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Projection;

/// <summary>
/// A method with one projection in each iteration. Its step is cut in two there, so that a batch can project all its problems together.
/// </summary>
internal abstract class ProjectingRecovery<T>(Shape<T> shape, int maxIterations, Projector<T> projector, bool alone)
    : Recovery<T>(shape, maxIterations)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public ProjectionState<T> State { get; } = projector.CreateState(alone);

    /// <summary>The padded vector that is projected, in place.</summary>
    public abstract Span<T> Point { get; }

    public Projector<T> Projector { get; } = projector;

    /// <summary>Prepares and returns <see cref="Point"/>.</summary>
    public abstract Span<T> BeforeProjection();

    public abstract SolveStatus? AfterProjection();

    [MethodImpl(Jit.Hot)]
    public sealed override SolveStatus? Step()
    {
        Projector.Project(BeforeProjection(), State, Limits);
        return AfterProjection();
    }

    /// <summary>Clears the point, for plain projections that owe nothing to earlier ones.</summary>
    public void StartFromZero()
    {
        Point.Clear();
        State.Gain.Span.Fill(T.One);
        Projector.Restart(State);
    }

    /// <summary>Leaves the shortest least-squares solution in the point, and tells whether it was reached.</summary>
    public bool ProjectZero(Spectrum<T> spectrum)
    {
        StartFromZero();
        Projector.Project(Point, State, Limits);
        bool isReached = Projector.Settle(Point, State, Limits);
        spectrum.ToGivenColumns(Point[..spectrum.Columns]);
        return isReached;
    }

    protected sealed override int Load() => Projector.Load(Measurements.Span, State);
}
