using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.LinearAlgebra;

/// <summary>The pivoted factorisation and the triangular solves that use it.</summary>
public sealed class CholeskyTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(47, 90, 47)]
    [InlineData(49, 90, 49)]
    [InlineData(101, 131, 101)]
    [InlineData(101, 131, 53)]
    [InlineData(131, 53, 53)]
    [InlineData(131, 53, 7)]
    [InlineData(400, 110, 110)]
    public void The_factor_reproduces_the_Gram_matrix_and_reveals_the_rank(int rows, int columns, int rank)
    {
        double[][] a = Array.ConvertAll(Planted.OfRank(rows, columns, rank), row => row.Times(1 / Plain.Norm(row)));

        var cholesky = Cholesky.OfRows(a.ToMatrix<double>(), 1e-11, columns, null);

        double[][] factor = cholesky.Factor.ToRows(), lower = cholesky.Lower().ToRows();
        Assert.Equal(rank, cholesky.Pivots.Distinct().Count());
        Expect.Close<double>(Planted.Times(a, Plain.Transpose(a)).Flat(), Planted.Times(Plain.Transpose(factor), factor).Flat(), 1e-13);
        Assert.All(lower, (row, k) => Assert.True(row[k] > 0 && row[(k + 1)..].All(value => value == 0)));

        // A tall matrix's pivot is only nearly the largest.
        double slack = rows > 2 * columns ? 2 : 1 + 1e-13;
        Assert.All(factor, (row, k) => Assert.InRange(row.Max(Math.Abs), 0, slack * cholesky.Pivot(k)));
    }

    [Fact]
    public void A_known_matrix_has_its_known_factor()
    {
        double[][] gram = [[2, 0, 0], [2, 4, 0], [0, 0, 0]];

        var cholesky = Cholesky.OfGram(gram.ToMatrix<double>(), 0, null);

        Assert.Equal([1, 0], cholesky.Pivots);
        Assert.Equal([[2, 0], [1, 1]], cholesky.Lower().ToRows());
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(12, 5)]
    [InlineData(13, 37)]
    [InlineData(61, 531)]
    public void SolveLower_finds_a_planted_solution_on_any_number_of_threads(int size, int columns)
    {
        using var workers = new WorkerPool(3);
        double[][] lower = Lower(size), x = Planted.Gaussian(size, columns), b = Planted.Times(lower, x);
        Matrix<double> alone = b.ToMatrix<double>(), shared = b.ToMatrix<double>();

        Triangular<double>.SolveLower(lower.ToMatrix<double>(), alone, null);
        Triangular<double>.SolveLower(lower.ToMatrix<double>(), shared, workers);

        Expect.Close<double>(x.Flat(), alone.ToRows().Flat(), 1e-14);
        Expect.Close<double>(alone.ToRows().Flat(), shared.ToRows().Flat(), 0);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(67)]
    public void A_packed_triangle_multiplies_and_solves_both_ways(int size)
    {
        PackedHolds<float>(size);
        PackedHolds<double>(size);
    }

    private static void PackedHolds<T>(int size)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double[][] lower = Lower(size);
        double[] x = new Random(1).Gaussians(size);
        var packed = PackedLower<T>.Of(lower.ToMatrix<double>());
        T[] values = x.To<T>(), transposed = Plain.Multiply(Plain.Transpose(lower), x).To<T>();

        packed.Multiply(values);
        Expect.Close<T>(Plain.Multiply(lower, x), values, 32 * Numbers.Epsilon<T>());
        packed.Solve(values);
        Expect.Close<T>(x, values, 32 * Numbers.Epsilon<T>());
        packed.SolveTransposed(transposed);
        Expect.Close<T>(x, transposed, 32 * Numbers.Epsilon<T>());
    }

    private static double[][] Lower(int size)
    {
        double[][] entries = Planted.Gaussian(size, size, seed: 5);
        return Plain.Build(size, size, (row, column) => column < row ? entries[row][column] : column == row ? 2 + (row % 3) : 0);
    }
}
