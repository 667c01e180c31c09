using HpSparse.Tests.Support;
using HpSparse.Tests.Transforms;

namespace HpSparse.Tests.Operators;

public sealed class SparseMatrixTests
{
    [Theory]
    [InlineData(1, 1, 3)]
    [InlineData(4, 9, 0)]
    [InlineData(23, 57, 40)]
    [InlineData(9, 13, 300)]
    public void Unsorted_and_repeated_triplets_match_their_sum(int rows, int columns, int count)
    {
        MatchesDense<double>(rows, columns, count);
        MatchesDense<float>(rows, columns, count);
    }

    [Theory]
    [InlineData(1e300)]
    [InlineData(1e-300)]
    public void Column_norms_survive_extreme_units_and_cancelled_entries(double unit)
    {
        var matrix = new SparseMatrix<double>(2, 3, [0, 1, 0, 0, 1], [0, 0, 1, 1, 2], [3 * unit, -4 * unit, unit, -unit, 2]);
        double[] norms = matrix.ColumnNorms();
        Expect.Close<double>([5, 0, 2], [norms[0] / unit, norms[1], norms[2]], 1e-14);
    }

    [Fact]
    public void Bad_triplets_are_refused_by_name()
    {
        Assert.Throws<ArgumentOutOfRangeException>("rows", () => new SparseMatrix<double>(0, 3, [], [], []));
        Assert.Throws<ArgumentException>("rowIndices", () => new SparseMatrix<double>(2, 3, [0, 1], [0], [1]));
        Assert.Throws<ArgumentException>("columnIndices", () => new SparseMatrix<double>(2, 3, [0], [], [1]));
        Assert.Throws<ArgumentOutOfRangeException>("rowIndices", () => new SparseMatrix<double>(2, 3, [-1], [0], [1]));
        var error =
            Assert.Throws<ArgumentOutOfRangeException>("columnIndices", () => new SparseMatrix<double>(2, 3, [0, 1], [0, 3], [1, 1]));
        Assert.StartsWith("columnIndices[1] is 3; it must be from 0 to 2.", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(float.NaN, 1)]
    [InlineData(float.NegativeInfinity, 1)]
    [InlineData(float.MaxValue, float.MaxValue)]
    public void An_entry_that_is_not_finite_is_refused_with_its_place(float first, float second)
    {
        var error = Assert.Throws<ArgumentException>("values", () => new SparseMatrix<float>(2, 3, [1, 1], [2, 2], [first, second]));
        Assert.Contains("row 1, column 2", error.Message, StringComparison.Ordinal);
    }

    private static void MatchesDense<T>(int rows, int columns, int count)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var random = new Random(count);
        int[] rowIndices = new int[count], columnIndices = new int[count];
        double[] values = random.Gaussians(count, 0.3);
        double[][] dense = Naive.Matrix(rows, _ => new double[columns]);
        for (int i = 0; i < count; i++)
        {
            (rowIndices[i], columnIndices[i]) = (random.Next(rows), random.Next(columns));
            dense[rowIndices[i]][columnIndices[i]] += values[i];
        }

        var matrix = new SparseMatrix<T>(rows, columns, rowIndices, columnIndices, values.To<T>());
        var map = LinearMap<T>.Of(matrix);
        map.Matches(dense);
        map.IgnoresPlacement();
        for (int row = 0; row < rows; row++)
        {
            Expect.Close<T>(dense[row], matrix.ToMatrix()[row], LinearMap<T>.Tolerance);
        }

        double[] norms = Naive.Vector(columns, j => Math.Sqrt(dense.Sum(row => row[j] * row[j])));
        Expect.Close<double>(norms, matrix.ColumnNorms(), LinearMap<T>.Tolerance);
    }
}
