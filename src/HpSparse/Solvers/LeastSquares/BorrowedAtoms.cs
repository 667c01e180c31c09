using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>
/// The atoms of a matrix that is stored by rows, read where they lie. For one problem, a transposed copy would cost more than it saves.
/// </summary>
internal sealed class BorrowedAtoms<T>(Matrix<T> a, T[] scales) : Atoms<T>(a.Rows, scales, rowScales: null)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength => Columns;

    public override void CopyAtom(int column, Span<T> atom, Span<T> scratch)
    {
        a.CopyColumn(column, atom);
        Vectors<T>.Scale(Scales[column], atom[..Rows]);
    }

    public override void Correlate(ReadOnlySpan<T> vector, Span<T> correlations, Span<T> scratch)
    {
        correlations = correlations[..Columns];
        correlations.Clear();
        RowProducts<T>.AddTransposed(a, T.One, vector, correlations);
        Vectors<T>.Multiply(correlations, Scales, correlations);
    }

    /// <summary>In one pass over A.</summary>
    public override void CorrelateEach(Matrix<T> vectors, Action<int, Span<T>> use)
    {
        var products = new Matrix<T>(vectors.Rows, Columns);
        for (int first = 0; first < Rows; first += 4)
        {
            Matrix<T> band = a.RowRange(first, Math.Min(4, Rows - first));
            for (int row = 0; row < vectors.Rows; row++)
            {
                RowProducts<T>.AddTransposed(band, T.One, vectors[row][first..], products[row]);
            }
        }

        for (int row = 0; row < vectors.Rows; row++)
        {
            ToSignal(products[row], products[row]);
            use(row, products[row]);
        }
    }

    public override void Combine(ReadOnlySpan<T> weights, Span<T> vector, Span<T> scratch)
    {
        ToSignal(weights, scratch);
        vector.Clear();
        RowProducts<T>.AddProduct(a, scratch, vector);
    }

    public override void Subtract(ReadOnlySpan<int> columns, ReadOnlySpan<T> weights, Span<T> vector, Span<T> scratch)
    {
        scratch[..Columns].Clear();
        for (int i = 0; i < columns.Length; i++)
        {
            scratch[columns[i]] = -weights[i] * Scales[columns[i]];
        }

        RowProducts<T>.AddProduct(a, scratch, vector);
    }
}
