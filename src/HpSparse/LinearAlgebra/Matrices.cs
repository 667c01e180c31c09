using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>Whole-matrix steps of a solver's set-up.</summary>
internal static class Matrices
{
    /// <summary>The matrix in another precision; itself if the precision is the same, unless <paramref name="copy"/> is set.</summary>
    public static Matrix<TTo> Convert<TFrom, TTo>(Matrix<TFrom> source, bool copy = false)
        where TFrom : unmanaged, IFloatingPointIeee754<TFrom>
        where TTo : unmanaged, IFloatingPointIeee754<TTo>
    {
        if (!copy && source is Matrix<TTo> same)
        {
            return same;
        }

        var result = new Matrix<TTo>(source.Rows, source.Columns);
        for (int row = 0; row < source.Rows; row++)
        {
            Scaling<TFrom>.Convert(source[row], result[row]);
            Vectors<TTo>.Flush(result[row], Real<TTo>.From(Real<TTo>.Negligible));
        }

        return result;
    }

    /// <summary>The length of each row.</summary>
    public static double[] RowNorms<T>(Matrix<T> a)
        where T : unmanaged, IFloatingPointIeee754<T> => [.. Enumerable.Range(0, a.Rows).Select(row => Scaling<T>.Norm(a.Padded[row]))];

    /// <summary>The length of each column of a matrix whose largest entries are of moderate size.</summary>
    public static double[] ColumnNorms<T>(Matrix<T> a)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double[] sums = new double[a.Columns], wide = new double[a.Columns];
        for (int row = 0; row < a.Rows; row++)
        {
            Ranking<double>.AddSquares(a is Matrix<double> same ? same[row] : Widened(a[row], wide), sums);
        }

        return Array.ConvertAll(sums, Math.Sqrt);

        static Span<double> Widened(ReadOnlySpan<T> row, Span<double> wide)
        {
            Scaling<T>.Convert(row, wide);
            return wide;
        }
    }
}
