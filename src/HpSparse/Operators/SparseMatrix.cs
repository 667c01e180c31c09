using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Operators;

namespace HpSparse;

/// <summary>An M×N matrix that holds only its non-zero entries, row by row. It is immutable and safe to share between threads.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class SparseMatrix<T> : SensingOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly CompressedRows<T> _entries;

    /// <summary>Copies a matrix from coordinate triplets in any order. Values at the same place are summed.</summary>
    /// <param name="rows">M, at least 1.</param>
    /// <param name="columns">N, at least 1.</param>
    /// <param name="rowIndices">The row of each value, counting from 0.</param>
    /// <param name="columnIndices">The column of each value, counting from 0.</param>
    /// <param name="values">The entries.</param>
    /// <exception cref="ArgumentException">
    /// The three spans differ in length, an index is outside the matrix, or an entry is not finite.
    /// </exception>
    public SparseMatrix(int rows, int columns, ReadOnlySpan<int> rowIndices, ReadOnlySpan<int> columnIndices, ReadOnlySpan<T> values)
        : base(rows, columns)
    {
        Guard.Range(rows < Array.MaxLength, rows, $"below {Array.MaxLength}");
        Guard.Length(rowIndices.Length, values.Length, nameof(rowIndices), "one for each value");
        Guard.Length(columnIndices.Length, values.Length, nameof(columnIndices), "one for each value");
        Indices.Check(rowIndices, rows);
        Indices.Check(columnIndices, columns);
        _entries = new CompressedRows<T>(rows, rowIndices, columnIndices, values);
    }

    /// <inheritdoc/>
    public override bool IsComplex => HoldsParts;

    internal bool HoldsParts { get; init; }

    internal override Matrix<T> ToMatrix()
    {
        var dense = new Matrix<T>(Rows, Columns);
        for (int row = 0; row < Rows; row++)
        {
            _entries.AddRow(row, T.One, dense[row]);
        }

        return dense;
    }

    internal override double[] RowNorms() => [.. Enumerable.Range(0, Rows).Select(row => Scaling<T>.Norm(_entries.ValuesOf(row)))];

    internal override double[] ColumnNorms()
    {
        // Each column is summed in units of its largest entry, so that no square overflows or vanishes.
        ReadOnlySpan<int> columns = _entries.Columns;
        double[] peaks = new double[Columns], norms = new double[Columns];
        for (int i = 0; i < columns.Length; i++)
        {
            peaks[columns[i]] = Math.Max(peaks[columns[i]], Math.Abs(Real<T>.ToDouble(_entries.Values[i])));
        }

        for (int i = 0; i < columns.Length; i++)
        {
            double ratio = Real<T>.ToDouble(_entries.Values[i]) / peaks[columns[i]];
            norms[columns[i]] += ratio * ratio;
        }

        for (int column = 0; column < Columns; column++)
        {
            norms[column] = peaks[column] * Math.Sqrt(norms[column]);
        }

        return norms;
    }

    /// <inheritdoc/>
    [MethodImpl(Jit.Hot)]
    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        for (int row = 0; row < y.Length; row++)
        {
            y[row] = _entries.DotRow(row, x);
        }
    }

    /// <inheritdoc/>
    [MethodImpl(Jit.Hot)]
    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        x.Clear();
        for (int row = 0; row < y.Length; row++)
        {
            _entries.AddRow(row, y[row], x);
        }
    }
}
