using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;
using HpSparse.Solvers.Projection;

namespace HpSparse.Solvers.Omp;

/// <summary>What matching pursuit prepares.</summary>
internal sealed class OmpPlan<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A matrix-free operator's chosen columns are held in full, up to this many entries.</summary>
    private const long HeldEntries = 1 << 24;

    public OmpPlan(SensingOperator<T> a, OmpOptions options)
    {
        var prepared = Prepared<T>.Of(a, Prepared<T>.SmallEntries, options.Workers).With(options.Intercept);
        int rank = prepared.IsDense
            ? RowBasis.ClearRank(prepared.Operator.ToMatrix(), options.Workers)
            : Projector<T>.MatrixFree(prepared.Operator).Rank;
        long affordable = prepared.IsDense ? rank : Math.Max(1, HeldEntries / (2L * a.Rows));
        int parts = a.Layout.Parts;
        if (options.Sparsity > Math.Min(rank, affordable) / parts)
        {
            string start = $"is {options.Sparsity}; it must be at most {Math.Min(rank, affordable) / parts}";
            string size = $"{a.Rows / a.Layout.MeasurementParts}x{a.Columns / parts}";
            throw rank <= affordable
                ? Guard.Refusal(nameof(options.Sparsity), $"{start}, the rank of the {size} matrix.")
                : Guard.Refusal(nameof(options.Sparsity), $"{start} on a matrix-free operator this large.", nameof(AutoSolver));
        }

        Options = options;
        Shape = prepared.Shape;
        Design = Design<T>.ForPursuit(prepared, rank);
        Capacity = (int)((Math.Max(1, Math.Min(Enough(rank), affordable)) + parts - 1) / parts * parts);
        if (Design.Plain is DenseAtoms<T> dense
            && (long)a.Columns * a.Columns <= Math.Min(options.GramBudgetBytes / sizeof(float), Matrix<T>.MaxElements / 2))
        {
            Gram = Product<float>.Gram(Matrices.Convert<T, float>(dense.Transposed), options.Workers).Padded;
            Vectors<float>.Flush(Gram.Storage, (float)Real<float>.Negligible);
        }
    }

    public OmpOptions Options { get; }

    public Shape<T> Shape { get; }

    public Design<T> Design { get; }

    /// <summary>The atoms' Gram matrix; empty if it does not fit the budget.</summary>
    public Matrix<float> Gram { get; }

    /// <summary>How many columns there is memory for.</summary>
    public int Capacity { get; }

    /// <summary>At how many columns a pursuit is done, on rows of this rank.</summary>
    public int Enough(int rank) => Options.Sparsity is { } sparsity ? Math.Min(rank, sparsity * Shape.Parts)
        : Options.Noise is not null || rank == Design.Columns ? rank
        : Math.Max(1, Exactness.MaxSupportAt(rank));
}
