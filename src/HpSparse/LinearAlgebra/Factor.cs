using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>A matrix or its transpose, as one side of a product.</summary>
internal readonly struct Factor<T>(Matrix<T> stored, bool isTransposed)
    where T : unmanaged
{
    public readonly Matrix<T> Stored = stored;

    public readonly bool IsTransposed = isTransposed;

    public int Rows => IsTransposed ? Stored.Columns : Stored.Rows;

    public int Columns => IsTransposed ? Stored.Rows : Stored.Columns;

    /// <summary>The entries, row by row; a copy if they are stored by columns.</summary>
    public Matrix<T> ByRows() => IsTransposed ? Stored.Transpose() : Stored;

    /// <summary>The entries, with one column in each row; a copy if they are stored by rows.</summary>
    public Matrix<T> ByColumns() => IsTransposed ? Stored : Stored.Transpose();

    public static implicit operator Factor<T>(Matrix<T> matrix) => new(matrix, isTransposed: false);

    public static Factor<T> Transposed(Matrix<T> matrix) => new(matrix, isTransposed: true);
}
