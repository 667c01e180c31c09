using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>Atoms stored one after another.</summary>
internal class DenseAtoms<T> : Atoms<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    protected DenseAtoms(Matrix<T> transposed, T[] scales, T[]? rowScales)
        : base(transposed.Columns, scales, rowScales) => Transposed = transposed.Padded;

    /// <summary>One atom in each row.</summary>
    public Matrix<T> Transposed { get; }

    public override SensingOperator<T> Operator => new StoredOperator<T>(Transposed.Block(0, Columns, 0, Rows));

    /// <summary>Columns that are taken as they are, one in each row.</summary>
    public static DenseAtoms<T> Stored(Matrix<T> transposed) => new(transposed, Ones(transposed.Rows), rowScales: null);

    /// <summary>The atoms of diag(<paramref name="rowScales"/>)·A.</summary>
    public static DenseAtoms<T> Of(Matrix<T> a, T[]? rowScales = null)
    {
        Matrix<T> transposed = a.Transpose();
        return new DenseAtoms<T>(transposed, Normalize(transposed, rowScales), rowScales);
    }

    [MethodImpl(Jit.Hot)]
    public sealed override void CopyAtom(int column, Span<T> atom, Span<T> scratch) => Transposed[column].CopyTo(atom);

    [MethodImpl(Jit.Hot)]
    public sealed override void Correlate(ReadOnlySpan<T> vector, Span<T> correlations, Span<T> scratch) =>
        RowProducts<T>.Multiply(Transposed, vector, correlations);

    [MethodImpl(Jit.Hot)]
    public sealed override void Combine(ReadOnlySpan<T> weights, Span<T> vector, Span<T> scratch)
    {
        vector.Clear();
        SparseProducts<T>.AddTransposed(Transposed, T.One, weights, vector);
    }

    [MethodImpl(Jit.Hot)]
    public sealed override void Subtract(ReadOnlySpan<int> columns, ReadOnlySpan<T> weights, Span<T> vector, Span<T> scratch) =>
        RowProducts<T>.AddRows(Transposed, columns, -T.One, weights, vector);

    /// <summary>Turns the columns, one in each row, into atoms, and returns their scales.</summary>
    [MethodImpl(Jit.Hot)]
    protected static T[] Normalize(Matrix<T> columns, T[]? rowScales)
    {
        Matrix<T> padded = columns.Padded;
        var norms = new double[columns.Rows];
        for (int column = 0; column < norms.Length; column++)
        {
            if (rowScales is not null)
            {
                Vectors<T>.Multiply(columns[column], rowScales, columns[column]);
            }

            norms[column] = Math.Sqrt(Vectors<T>.Energy(padded[column]));
        }

        T[] scales = Reciprocals(norms);
        for (int column = 0; column < norms.Length; column++)
        {
            Vectors<T>.Scale(scales[column], padded[column]);
            Vectors<T>.Flush(padded[column], Real<T>.From(Real<T>.Negligible));
        }

        return scales;
    }
}
