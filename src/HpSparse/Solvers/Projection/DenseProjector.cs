using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Threading;

namespace HpSparse.Solvers.Projection;

/// <summary>Projects with the factors of A = L·Q. Neither A nor its pseudo-inverse is kept, and a projection reads Q once.</summary>
internal sealed class DenseProjector<T> : StoredProjector<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly WorkerPool? _workers;

    public DenseProjector(Matrix<T> q, Whitening<T> whitening, int clearRank, WorkerPool? workers)
        : base(whitening, q.Columns, clearRank)
    {
        Q = q.Padded;
        _workers = workers;
    }

    public Matrix<T> Q { get; }

    public override int Rank => Q.Rows;

    public override bool ProjectsBatches => true;

    /// <summary>Q as the Cholesky factorisation leaves it.</summary>
    public static DenseProjector<T> Triangular(Matrix<T> a, WorkerPool? workers)
    {
        if (a.Rows < a.Columns && PlainRowBasis<T>.Try(a, workers) is var (q, whitening))
        {
            return new(q, whitening, q.Rows, workers);
        }

        var basis = RowBasis.Of(a, null, workers);
        return new(basis.Rounded<T>(), new TriangularWhitening<T>(basis.Triangle, basis.RowScales, workers), basis.ClearRank<T>(), workers);
    }

    public override Atoms<T> CreateAtoms() => new BorrowedAtoms<T>(Q.Block(0, Rank, 0, Columns), Atoms<T>.Ones(Columns));

    public override ProjectionState<T> CreateState(bool alone)
    {
        bool shared = alone && _workers?.Threads > 1 && (long)Q.Rows * Q.Columns >= SharedEntries;
        return new ProjectionState<T>(Rank, ScratchLength)
        {
            Corrections = shared ? new Matrix<T>(_workers!.Threads, Q.Columns) : default,
        };
    }

    public override Workspace<T> CreateWorkspace(Func<ProjectingRecovery<T>> createSlot, bool forBatches) =>
        forBatches ? new DenseBatch<T>(Q, createSlot) : new Workspace<T>(createSlot);

    [MethodImpl(Jit.Hot)]
    public override void Project(Span<T> s, ProjectionState<T> state, in Limits limits)
    {
        bool backward = state.Count++ % 2 == 1;
        if (state.Corrections.Rows == 0)
        {
            RowProjection<T>.Project(Q, state.Target.Span, state.Gain.Span, state.Gap.Span, s, backward);
            return;
        }

        WorkerPool.Run(_workers, new SharedProjection(Q, state, s, backward));
        for (int part = 0; part < state.Corrections.Rows; part++)
        {
            Vectors<T>.Axpy(T.One, state.Corrections[part], s);
        }
    }

    protected override void Multiply(ReadOnlySpan<T> s, ProjectionState<T> state) => RowProducts<T>.Multiply(Q, s, state.Gap.Span);

    /// <summary>Each thread works out the correction that its own rows ask for.</summary>
    private readonly ref struct SharedProjection(Matrix<T> q, ProjectionState<T> state, ReadOnlySpan<T> s, bool backward) : IJob
    {
        private readonly ReadOnlySpan<T> _s = s;

        [MethodImpl(Jit.Hot)]
        public void Run(int part, int parts)
        {
            int share = Buffer<T>.PadToLine((q.Rows + parts - 1) / parts);
            int first = Math.Min(part * share, q.Rows);
            Span<T> moved = state.Corrections[part];
            _s.CopyTo(moved);
            RowProjection<T>.Project(
                q.RowRange(first, Math.Min(share, q.Rows - first)), state.Target.Span[first..], state.Gain.Span[first..],
                    state.Gap.Span[first..], moved, backward);
            Vectors<T>.Axpy(-T.One, _s, moved);
        }
    }
}
