using CommunityToolkit.HighPerformance;
using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;

namespace HpSparse;

/// <summary>An M×N matrix held entry by entry. It is immutable and safe to share between threads.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class DenseMatrix<T> : SensingOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Matrix<T> _entries;

    /// <summary>Copies a matrix. A <c>T[,]</c> converts to the argument's type by itself.</summary>
    /// <param name="entries">One row for each measurement and one column for each unknown.</param>
    /// <exception cref="ArgumentException">The matrix is empty, or an entry is not finite.</exception>
    public DenseMatrix(ReadOnlySpan2D<T> entries)
        : this(Copy(entries))
    {
    }

    /// <summary>Takes ownership of <paramref name="entries"/>.</summary>
    internal DenseMatrix(Matrix<T> entries, CoefficientLayout? layout = null, Basis<T>? basis = null)
        : base(entries.Rows, entries.Columns)
    {
        _entries = entries;
        Layout = layout ?? CoefficientLayout.Flat(Columns);
        CoefficientBasis = basis;
    }

    /// <inheritdoc/>
    public override bool IsComplex => Layout.IsComplex;

    /// <inheritdoc/>
    public override Basis<T>? CoefficientBasis { get; }

    internal override CoefficientLayout Layout { get; }

    internal override bool IsDense => true;

    internal override Matrix<T> ToMatrix() => _entries;

    internal override double[] ColumnNorms() => Matrices.ColumnNorms(_entries);

    internal override double[] RowNorms() => Matrices.RowNorms(_entries);

    /// <inheritdoc/>
    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch) => RowProducts<T>.Multiply(_entries, x, y);

    /// <inheritdoc/>
    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        x.Clear();
        RowProducts<T>.AddTransposed(_entries, T.One, y, x);
    }

    // Row i of ΦΨ is Ψᵀ applied to row i of Φ.
    private protected override SensingOperator<T> ComposeCore(Basis<T> basis)
    {
        var composed = new Matrix<T>(Rows, Columns);
        var scratch = new T[basis.ScratchLength];
        for (int row = 0; row < Rows; row++)
        {
            basis.Analyze(_entries[row], composed[row], scratch);
            if (!Vectors<T>.IsFinite(composed[row]))
            {
                throw new ArgumentException($"Row {row} of the matrix overflows in this basis; scale the matrix down.", nameof(basis));
            }
        }

        return new DenseMatrix<T>(composed, basis.Layout with { MeasurementParts = Layout.MeasurementParts }, basis);
    }

    internal static Matrix<T> Copy(ReadOnlySpan2D<T> entries)
    {
        Guard.Precision<T>();
        if (entries.IsEmpty)
        {
            throw new ArgumentException(
                $"entries is {entries.Height}x{entries.Width}; it must have at least one row and one column.", nameof(entries));
        }

        var copy = new Matrix<T>(entries.Height, entries.Width);
        for (int row = 0; row < copy.Rows; row++)
        {
            ReadOnlySpan<T> values = entries.GetRowSpan(row);
            if (!Vectors<T>.IsFinite(values))
            {
                int column = Array.FindIndex(values.ToArray(), value => !T.IsFinite(value));
                throw new ArgumentException(
                    FormattableString.Invariant($"entries[{row}, {column}] is {values[column]}; every entry must be finite."),
                        nameof(entries));
            }

            values.CopyTo(copy[row]);
        }

        return copy;
    }
}
