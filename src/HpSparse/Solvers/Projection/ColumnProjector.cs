using System.Runtime.InteropServices;
using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Projection;

/// <summary>
/// For a loop whose estimate is sparse, on a wide matrix. An anticipated projection reads a fraction of Q. Forwards it needs
/// only the columns where the estimate is not zero, since QQᵀ = I gives the image of the rest. Backwards it reads a 16-bit copy:
/// that acts on the gap, so its rounding shrinks with the error and sets no floor.
/// </summary>
internal sealed class ColumnProjector<T> : StoredProjector<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The rounding of each move stays in the image, times this factor at most for each later step.</summary>
    private const double MostCarried = 0.7;

    /// <summary>Q is orthonormal to four digits or more, and each projection gains as many.</summary>
    private const int SettlingProjections = 3;

    /// <summary>While a move has this share of the estimate's energy, float's rounding of the image is lost in it.</summary>
    private const double SingleShare = 1e-8;

    private readonly Matrix<float> _singleColumns;
    private readonly CoarseMatrix<T> _coarse;
    private readonly WorkerPool? _workers;
    private Atoms<T> _columns;

    public ColumnProjector(SingularBasis<T> basis, WorkerPool? workers)
        : base(basis.Whitening, basis.Q.Columns, basis.ClearRank)
    {
        Matrix<T> columns = basis.Q.ByColumns();
        _columns = DenseAtoms<T>.Stored(columns);
        _singleColumns = Matrices.Convert<T, float>(columns).Padded;
        _coarse = new CoarseMatrix<T>(columns);
        _workers = workers;
        Rank = basis.Q.Rows;
    }

    public override int Rank { get; }

    public override bool ReadsSparsely => true;

    public override Atoms<T> CreateAtoms() => _columns;

    /// <summary>Lets go of Q in full precision, which few steps need, since W and the atoms of A give the same products.</summary>
    public void Lighten(Matrix<T> whitening, Atoms<T> atoms) => _columns = new WhitenedAtoms<T>(whitening, atoms, _singleColumns, _coarse);

    public override ProjectionState<T> CreateState(bool alone) => new(Rank, Math.Max(ScratchLength, _singleColumns.Columns))
    {
        Images = new Matrix<T>(2, Rank).Padded,
        Corrections = new Matrix<T>(1, Columns, zeroed: false),
        Workers = alone && (long)Rank * Columns >= 8 * SharedEntries ? _workers : null,
    };

    [MethodImpl(Jit.Hot)]
    public override void Anticipate(Mix mix, ReadOnlySpan<T> s, ProjectionState<T> state)
    {
        state.IsAnticipated = Math.Abs(mix.R + mix.U) <= MostCarried;
        if (state.IsAnticipated)
        {
            Vectors<T>.Axpby(Real<T>.From(mix.R), state.Images[1], Real<T>.From(mix.R + mix.U), state.Images[0]);
            AddImage(Real<T>.From(mix.S), s, state);
        }
    }

    public override Workspace<T> CreateWorkspace(Func<ProjectingRecovery<T>> createSlot, bool forBatches) =>
        new ColumnBatch<T>(this, createSlot);

    [MethodImpl(Jit.Hot)]
    public override void Project(Span<T> s, ProjectionState<T> state, in Limits limits) =>
        _coarse.AddProducts(Move(s, state), default, backward: state.Count++ % 2 == 1, state.Workers);

    /// <summary>Two projections.</summary>
    [MethodImpl(Jit.Hot)]
    public void Project(Span<T> s, ProjectionState<T> state, Span<T> other, ProjectionState<T> otherState) =>
        _coarse.AddProducts(Move(s, state), Move(other, otherState), backward: state.Count++ % 2 == 1, workers: null);

    public override bool Settle(Span<T> s, ProjectionState<T> state, in Limits limits)
    {
        for (int round = 0; round < SettlingProjections; round++)
        {
            Project(s, state, limits);
        }

        return true;
    }

    /// <summary>While a point is anticipated, s can be no other.</summary>
    protected override void Multiply(ReadOnlySpan<T> s, ProjectionState<T> state)
    {
        if (state.IsAnticipated)
        {
            state.Images[0].CopyTo(state.Gap.Padded);
        }
        else
        {
            _columns.Combine(s[..Columns], state.Gap.Padded, state.Scratch.Span);
        }
    }

    /// <summary>Makes a projection that was not anticipated. Of one that was, it leaves the last product to the 16-bit copy.</summary>
    [MethodImpl(Jit.Hot)]
    private CoarseMatrix<T>.Term Move(Span<T> s, ProjectionState<T> state)
    {
        Span<T> image = state.Images[0], move = state.Images[1], gap = state.Gap.Padded;
        if (!state.IsAnticipated)
        {
            _columns.Combine(s[..Columns], image, state.Scratch.Span);
        }

        state.Target.Padded.CopyTo(gap);
        Vectors<T>.Axpy(-T.One, image, gap);
        Vectors<T>.Multiply(gap, state.Gain.Padded, move);
        if (!state.IsAnticipated)
        {
            _columns.Correlate(move, state.Corrections[0], state.Scratch.Span);
            Vectors<T>.Axpy(T.One, state.Corrections[0], s);
            return default;
        }

        state.IsAnticipated = false;
        return _coarse.Prepare(move[..Rank], s, state.Scratch.Span);
    }

    /// <summary>image += weight·Qs.</summary>
    [MethodImpl(Jit.Hot)]
    private void AddImage(T weight, ReadOnlySpan<T> s, ProjectionState<T> state)
    {
        if (typeof(T) != typeof(float) && Vectors<T>.Energy(state.Images[1]) < SingleShare * Vectors<T>.Energy(s))
        {
            _columns.Combine(s, state.Gap.Padded, state.Scratch.Span);
            Vectors<T>.Axpy(weight, state.Gap.Padded, state.Images[0]);
            return;
        }

        Span<float> image = MemoryMarshal.Cast<T, float>(state.Scratch.Span)[.._singleColumns.Columns];
        image.Clear();
        SparseProducts<T>.AddTransposed(_singleColumns, 1, s, image);
        SinglePrecision<T>.Axpy(weight, image[..Rank], state.Images[0]);
    }
}
