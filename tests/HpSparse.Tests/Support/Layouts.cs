using HpSparse.Memory;

namespace HpSparse.Tests.Support;

/// <summary>Between the reference's arrays of rows and the library's matrices.</summary>
internal static class Layouts
{
    public static Matrix<T> ToMatrix<T>(this double[][] rows, int? columns = null)
        where T : unmanaged, INumberBase<T>
    {
        var matrix = new Matrix<T>(rows.Length, columns ?? rows[0].Length);
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row].To<T>().CopyTo(matrix[row]);
        }

        return matrix;
    }

    /// <summary>A block of a larger matrix of NaN, which spoils whatever reads beyond it.</summary>
    public static Matrix<T> ToBlock<T>(this double[][] rows, int columns)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var whole = new Matrix<T>(rows.Length + 2, columns + 5);
        whole.Storage.Fill(T.NaN);
        Matrix<T> block = whole.Block(1, rows.Length, 3, columns);
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row].To<T>().CopyTo(block[row]);
        }

        return block;
    }

    public static double[][] ToRows<T>(this Matrix<T> matrix)
        where T : unmanaged, INumberBase<T> => [.. Enumerable.Range(0, matrix.Rows).Select(row => matrix[row].ToArray().ToDoubles())];

    public static double[] Flat(this double[][] rows) => [.. rows.SelectMany(row => row)];

    public static double[][] Identity(int size) => Reference.Plain.Build(size, size, (row, column) => row == column ? 1 : 0);
}
