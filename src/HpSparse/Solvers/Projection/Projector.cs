using HpSparse.Kernels;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Projection;

/// <summary>
/// Projects onto the solutions of As = y, restated as Qs = b with orthonormal rows. It holds what depends on A alone
/// and is shared; each problem brings a <see cref="ProjectionState{T}"/>.
/// </summary>
internal abstract class Projector<T>(int columns)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Below this many entries of Q, handing a share to other threads costs more than it saves.</summary>
    protected const long SharedEntries = 1 << 17;

    public int Columns { get; } = columns;

    /// <summary>The rank of A, estimated where it is not known.</summary>
    public abstract int Rank { get; }

    /// <summary>The part of the rank that is far above rounding, and so bears witness to an exact fit.</summary>
    public virtual int ClearRank => Rank;

    /// <summary>Whether a batch should advance its problems together.</summary>
    public virtual bool ProjectsBatches => false;

    /// <summary>Whether a loop gains by dropping the faint entries of its estimate.</summary>
    public virtual bool ReadsSparsely => false;

    /// <summary>The squared singular value of A that counts as 1 in a spectrum that is not known.</summary>
    public virtual double UnitPower => 1;

    /// <summary>For ZAP, which weighs all measurements alike.</summary>
    public static Projector<T> For(SensingOperator<T> a, WorkerPool? workers) =>
        a.IsDense ? DenseProjector<T>.Triangular(a.ToMatrix(), workers) : MatrixFree(a, workers);

    public static Projector<T> MatrixFree(SensingOperator<T> a, WorkerPool? workers = null) =>
        a.HasOrthonormalRows ? new OrthonormalProjector<T>(a, workers) : new IterativeProjector<T>(a);

    /// <summary>The columns of Q, where it is stored.</summary>
    public virtual Atoms<T>? CreateAtoms() => null;

    /// <param name="alone">Whether the problem has the solver's workers to itself.</param>
    public abstract ProjectionState<T> CreateState(bool alone);

    public virtual Workspace<T> CreateWorkspace(Func<ProjectingRecovery<T>> createSlot, bool forBatches) => new(createSlot);

    /// <summary>Sets the target to b·2⁻ᵉ, of about unit size, forgets the previous problem, and returns e.</summary>
    public abstract int Load(ReadOnlySpan<T> y, ProjectionState<T> state);

    /// <summary>Sets the target to the b of other measurements, within a problem.</summary>
    public abstract void Retarget(ReadOnlySpan<T> y, ProjectionState<T> state);

    /// <summary>Moves the target by a change in the measurements, to four digits of that change, if that is quicker.</summary>
    public virtual bool TryNudge(ReadOnlySpan<T> change, ProjectionState<T> state) => false;

    /// <summary>Writes y − Ar, for the projection r of s that leaves these shares of the gaps open. It changes only the gap.</summary>
    /// <param name="s">The point, padded to whole cache lines.</param>
    /// <param name="rests">1 − gain. Without singular values they are all the same.</param>
    /// <param name="y">The measurements of the target.</param>
    /// <param name="residual">Receives y − Ar.</param>
    /// <param name="state">The problem's.</param>
    /// <returns>Σ ∂residualᵢ/∂yᵢ.</returns>
    public virtual double Residual(ReadOnlySpan<T> s, ReadOnlySpan<T> rests, ReadOnlySpan<T> y, Span<T> residual, ProjectionState<T> state)
    {
        Measure(s, residual, state);
        Vectors<T>.Axpby(rests[0], y, -rests[0], residual);
        return Real<T>.ToDouble(rests[0]) * y.Length;
    }

    /// <summary>gap = b − Qs, then s += Qᵀ(gain ⊙ gap), for s padded to whole cache lines.</summary>
    public abstract void Project(Span<T> s, ProjectionState<T> state, in Limits limits);

    /// <summary>
    /// Says that the next point is a mix of s, of the latest projection r and of the point u before it, and that its projection
    /// needs only four digits of the move.
    /// </summary>
    public virtual void Anticipate(Mix mix, ReadOnlySpan<T> s, ProjectionState<T> state)
    {
    }

    /// <summary>Says that a loop starts afresh, from a point that owes nothing to the earlier ones.</summary>
    public virtual void Restart(ProjectionState<T> state) => state.Images.Clear();

    /// <summary>Makes a projection that was only approximate exact, and tells whether that succeeded.</summary>
    public virtual bool Settle(Span<T> s, ProjectionState<T> state, in Limits limits) => true;

    /// <summary>y = As, for s padded to whole cache lines.</summary>
    public abstract void Measure(ReadOnlySpan<T> s, Span<T> y, ProjectionState<T> state);
}
