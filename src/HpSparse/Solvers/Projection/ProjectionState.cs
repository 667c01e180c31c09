using HpSparse.Memory;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Projection;

/// <summary>One problem's side of a <see cref="Projector{T}"/>.</summary>
internal sealed class ProjectionState<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public ProjectionState(int equations, int scratch)
    {
        Target = new Buffer<T>(equations);
        Gap = new Buffer<T>(equations);
        Gain = new Buffer<T>(equations);
        Scratch = new Buffer<T>(scratch);
        Gain.Span.Fill(T.One);
    }

    /// <summary>b.</summary>
    public Buffer<T> Target { get; }

    /// <summary>b − Qs before the latest projection.</summary>
    public Buffer<T> Gap { get; }

    /// <summary>How much of each gap a projection closes; ones unless a method changes them.</summary>
    public Buffer<T> Gain { get; }

    public Buffer<T> Scratch { get; }

    /// <summary>Vectors of the signal's length that a projector keeps: each worker's share, or the latest correction.</summary>
    public Matrix<T> Corrections { get; init; }

    /// <summary>Qu and Q(r − u) for the latest point u and its projection r, if the projector follows them.</summary>
    public Matrix<T> Images { get; init; }

    /// <summary>Whether the first image is already that of the next point.</summary>
    public bool IsAnticipated { get; set; }

    /// <summary>The threads that this problem has to itself.</summary>
    public WorkerPool? Workers { get; init; }

    /// <summary>One for each of several joint signals.</summary>
    public ProjectionState<T>[] Signals { get; init; } = [];

    public ConjugateGradients<T>? Gradients { get; init; }

    /// <summary>How many projections this problem has had.</summary>
    public int Count { get; set; }
}
