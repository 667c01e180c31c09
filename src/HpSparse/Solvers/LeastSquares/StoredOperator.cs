using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.LeastSquares;

/// <summary>A matrix that is stored by columns, so that a product on a support reads no others.</summary>
/// <param name="columns">One in each row.</param>
internal sealed class StoredOperator<T>(Matrix<T> columns) : SensingOperator<T>(columns.Columns, columns.Rows)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Hot)]
    internal override void ApplyAdjointOn(ReadOnlySpan<T> mask, ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        for (int column = 0; column < x.Length; column++)
        {
            x[column] = mask[column] == T.Zero ? T.Zero : Vectors<T>.Dot(columns[column], y);
        }
    }

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        y.Clear();
        SparseProducts<T>.AddTransposed(columns, T.One, x, y);
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch) => RowProducts<T>.Multiply(columns, y, x);
}
