using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>
/// The atoms of a tall matrix in an orthonormal basis U of their own span: the R of A = UR. Lengths and angles are the same,
/// so once y is expressed there, no fit costs more for there being many rows.
/// </summary>
internal sealed class CompressedAtoms<T> : DenseAtoms<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Matrix<T> _basis;

    private CompressedAtoms(Matrix<T> transposed, Matrix<T> basis, T[] scales, T[]? rowScales)
        : base(transposed, scales, rowScales) => _basis = basis.Padded;

    public override int ScratchLength => _basis.Columns + _basis.Rows;

    /// <summary>The atoms of diag(<paramref name="rowScales"/>)·A, which must not be zero.</summary>
    public static CompressedAtoms<T> Of(Matrix<T> a, T[]? rowScales, WorkerPool? workers)
    {
        Matrix<T> atoms = a.Transpose();
        T[] scales = Normalize(atoms, rowScales);
        Matrix<double> basis = RowBasis.Of(atoms, null, workers).Q;
        Matrix<double> compressed = Product<double>.Of(Matrices.Convert<T, double>(atoms), Factor<double>.Transposed(basis), workers);
        return new(Matrices.Convert<double, T>(compressed, copy: true), Matrices.Convert<double, T>(basis), scales, rowScales);
    }

    public override double Express(ReadOnlySpan<T> y, Span<T> target, Span<T> scratch)
    {
        Span<T> outside = scratch[.._basis.Columns], coordinates = scratch.Slice(_basis.Columns, _basis.Rows);
        base.Express(y, outside, default);
        target.Clear();

        // Long sums round, and the second pass collects what the first missed.
        for (int pass = 0; pass < 2; pass++)
        {
            RowProducts<T>.Multiply(_basis, outside, coordinates);
            RowProducts<T>.AddTransposed(_basis, -T.One, coordinates, outside);
            Vectors<T>.Axpy(T.One, coordinates, target);
        }

        return Vectors<T>.Energy(outside);
    }
}
