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

    /// <summary>That of the rows that are left.</summary>
    public int Rank => Measurements.RankLeft(Projector.Rank);

    /// <summary>Stands in for the projector on a damaged problem, in a method that takes such.</summary>
    protected WeightedProjection<T>? Weighted { get; init; }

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
        Weighted?.Restart();
    }

    /// <summary>Projects the point onto the solutions on the rows that are left.</summary>
    public void Project()
    {
        if (IsDamaged)
        {
            Weighted!.Project(Point, Measurements, Accuracy.Rough, Limits);
        }
        else
        {
            Projector.Project(Point, State, Limits);
        }
    }

    /// <summary>Leaves the shortest least-squares solution in the point, and tells whether it was reached.</summary>
    public bool ProjectZero(Spectrum<T> spectrum)
    {
        StartFromZero();
        Project();
        bool isReached = IsDamaged ? Weighted!.Project(Point, Measurements, Accuracy.Fine, Limits) : Projector.Settle(Point, State, Limits);
        spectrum.ToGivenColumns(Point[..spectrum.Columns]);
        return isReached;
    }

    /// <summary>The target of a damaged problem changes from step to step, so its first says nothing of the units.</summary>
    protected sealed override int Load() => Projector.Load(Measurements.Span, State) is var exponent && IsDamaged ? 0 : exponent;
}
