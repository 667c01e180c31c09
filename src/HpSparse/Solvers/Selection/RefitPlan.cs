using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Selection;

/// <summary>What refitting needs of A alone, shared by every thread's <see cref="Refitter{T}"/>.</summary>
internal sealed class RefitPlan<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>An explicit factorisation for each thread is the sturdier way, as long as it stays within this many entries.</summary>
    private const long FactorEntries = 1 << 23;

    private readonly Func<Refitter<T>> _create;

    /// <param name="a">The operator.</param>
    /// <param name="rank">Its rank, as far as it is clear of rounding.</param>
    /// <param name="sparsity">A support that must fit even if it is too large to be exact.</param>
    public RefitPlan(Prepared<T> a, int rank, int? sparsity = null)
    {
        var exactness = Exactness<T>.Of(a.Operator, rank);
        int capacity = Math.Max(1, Math.Max(exactness.MaxSupport, sparsity ?? 0));
        if ((a.IsDense || a.Entries <= Prepared<T>.SmallEntries) && (long)capacity * (a.Operator.Rows + capacity) <= FactorEntries)
        {
            Matrix<T> entries = a.Operator.ToMatrix();
            DenseAtoms<T> plain = Plain = DenseAtoms<T>.Of(entries);
            DenseAtoms<T> balanced = exactness.RowScales is null ? plain : DenseAtoms<T>.Of(entries, exactness.RowScales);
            _create = () => new DenseRefitter<T>(plain, balanced, exactness, capacity);
            return;
        }

        double[]? norms = a.IsDense ? Matrices.ColumnNorms(a.Operator.ToMatrix()) : a.Operator.ColumnNorms();
        double[]? scales = norms is null ? null : Atoms<T>.Reciprocals(norms);
        SensingOperator<T> unit = scales is null ? a.Operator : new ScaledOperator<T>(a.Operator, null, scales);
        Func<Refitter<T>>? createBalanced = exactness.RowScales is null ? null : Balanced(a.Operator, exactness, capacity);
        _create = () => new IterativeRefitter<T>(unit, scales, exactness, capacity, createBalanced?.Invoke());
    }

    /// <summary>The atoms of A, if they are held.</summary>
    public DenseAtoms<T>? Plain { get; }

    public Refitter<T> CreateRefitter() => _create();

    /// <summary>Conjugate gradients stall where a few long rows drown the others.</summary>
    private static Func<Refitter<T>> Balanced(SensingOperator<T> a, Exactness<T> exactness, int capacity)
    {
        double[] rowScales = Array.ConvertAll(exactness.RowScales!, Real<T>.ToDouble);
        double[] scales = Atoms<T>.Reciprocals(Probes<T>.ColumnNorms(new ScaledOperator<T>(a, rowScales, null)));
        var unit = new ScaledOperator<T>(a, rowScales, scales);
        return () => new IterativeRefitter<T>(unit, scales, exactness with { RowScales = null }, capacity, balanced: null);
    }
}
