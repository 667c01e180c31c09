using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Threading;

namespace HpSparse.Solvers.Projection;

/// <summary>Projects with the factors of A = L·Q. Neither A nor its pseudo-inverse is kept, and a projection reads Q once.</summary>
internal sealed class DenseProjector<T> : Projector<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Below this many entries of Q, handing rows to other threads costs more than it saves.</summary>
    private const long SharedEntries = 1 << 17;

    private readonly Whitening<T> _whitening;
    private readonly Matrix<T> _rotation;
    private readonly WorkerPool? _workers;

    private DenseProjector(RowBasis basis, Matrix<T> rotation, WorkerPool? workers)
        : base(basis.Q.Columns)
    {
        Q = Matrices.Convert<double, T>(basis.Q, copy: basis.Q.Rows < basis.RowScales.Length).Padded;
        ClearRank = basis.ClearRank<T>();
        _whitening = new Whitening<T>(basis, workers);
        _rotation = rotation;
        _workers = workers;
    }

    public Matrix<T> Q { get; }

    public override int Rank => Q.Rows;

    public override int ClearRank { get; }

    public override bool ProjectsBatches => true;

    /// <summary>Q as the Cholesky factorisation leaves it.</summary>
    public static DenseProjector<T> Triangular(Matrix<T> a, WorkerPool? workers) => new(RowBasis.Of(a, null, workers), default, workers);

    /// <summary>Q turned to the right singular vectors of A·diag(columnScales), in which white noise in y stays uncorrelated.</summary>
    /// <returns>The projector, and the squared singular value of each row of Q.</returns>
    public static (DenseProjector<T> Projector, double[] Power) Spectral(Matrix<T> a, double[]? columnScales, WorkerPool? workers)
    {
        var basis = RowBasis.Of(a, columnScales, workers);
        Matrix<double> left = Matrices.Convert<double, double>(basis.Triangle.Factor, copy: true);
        double[] lengths = Array.ConvertAll(basis.RowScales, scale => scale > 0 ? 1 / scale : 0);
        for (int row = 0; row < left.Rows; row++)
        {
            Vectors<double>.Multiply(left[row], lengths, left[row]);
        }

        var eigen = Eigen.OfGram(left, workers);
        Matrix<T> rotation = Matrices.Convert<double, T>(eigen.Vectors);
        Product<double>.MultiplyInPlace(eigen.Vectors, basis.Q, workers);
        return (new DenseProjector<T>(basis, rotation, workers), eigen.Values);
    }

    public override ProjectionState<T> CreateState(bool alone)
    {
        bool shared = alone && _workers?.Threads > 1 && (long)Q.Rows * Q.Columns >= SharedEntries;
        return new ProjectionState<T>(Rank, _whitening.ScratchLength)
        {
            Corrections = shared ? new Matrix<T>(_workers!.Threads, Q.Columns) : default,
        };
    }

    public override Workspace<T> CreateWorkspace(Func<ProjectingRecovery<T>> createSlot, bool forBatches) =>
        forBatches ? new DenseBatch<T>(Q, createSlot) : new Workspace<T>(createSlot);

    public override int Load(ReadOnlySpan<T> y, ProjectionState<T> state)
    {
        state.Count = 0;
        if (_rotation.Rows == 0)
        {
            return _whitening.Whiten(y, state.Target.Span, state.Scratch.Span);
        }

        int exponent = _whitening.Whiten(y, state.Gap.Span, state.Scratch.Span);
        RowProducts<T>.Multiply(_rotation.Padded, state.Gap.Padded, state.Target.Span);
        return exponent;
    }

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

    public override void Measure(ReadOnlySpan<T> s, Span<T> y, ProjectionState<T> state)
    {
        Span<T> b = state.Gap.Span;
        RowProducts<T>.Multiply(Q, s, b);
        if (_rotation.Rows > 0)
        {
            b = state.Scratch.Span[..Rank];
            b.Clear();
            RowProducts<T>.AddTransposed(_rotation, T.One, state.Gap.Span, b);
        }

        _whitening.Colour(b, y);
    }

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
