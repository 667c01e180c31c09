using HpSparse.LinearAlgebra;
using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.LinearAlgebra;

public sealed class RowBasisTestsInSingle : RowBasisTests<float>;

public sealed class RowBasisTestsInDouble : RowBasisTests<double>;

/// <summary>A = L·Q with orthonormal rows in Q, whatever the rank and the conditioning.</summary>
public abstract class RowBasisTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly bool IsSingle = typeof(T) == typeof(float);

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(53, 131, 53)]
    [InlineData(53, 131, 1)]
    [InlineData(67, 67, 50)]
    [InlineData(67, 53, 53)]
    [InlineData(301, 19, 11)]
    public void The_basis_has_one_row_for_each_independent_row(int rows, int columns, int rank)
    {
        double[][] a = [new double[columns], .. Planted.OfRank(rows, columns, rank)];

        RowBasis basis = Factorizes(a);

        Assert.Equal((rank, rank, rank), (basis.Q.Rows, basis.ClearRank<T>(), RowBasis.ClearRank(a.ToMatrix<T>(), null)));
    }

    [Fact]
    public void Ill_conditioning_costs_neither_rank_nor_orthogonality()
    {
        foreach (double condition in IsSingle ? new[] { 1e2, 1e4 } : [1e2, 1e4, 1e6, 1e8, 1e11])
        {
            Assert.Equal(53, Factorizes(Planted.Conditioned(53, 131, condition)).Q.Rows);
        }

        Assert.InRange(Factorizes(Planted.Conditioned(53, 131, 1e26)).Q.Rows, IsSingle ? 10 : 24, IsSingle ? 15 : 29);
    }

    [Fact]
    public void A_short_row_is_as_independent_as_a_long_one() =>
        Assert.Equal(53, Factorizes(Planted.Gaussian(53, 131).Scaled((row, _) => Math.Pow(IsSingle ? 1e4 : 1e40, -(row % 7)))).Q.Rows);

    [Fact]
    public void Uneven_rows_neither_hide_nor_invent_rank()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            RowBasis basis = Factorizes(Planted.OfRank(37, 41, 5 + seed, seed).Scaled((row, _) => Math.Pow(0.7, row)));

            Assert.Equal(5 + seed, basis.ClearRank<T>());
        }
    }

    [Fact]
    public void A_zero_matrix_has_an_empty_basis() =>
        Assert.Equal(0, RowBasis.Of(Plain.Build(3, 5, (_, _) => 0).ToMatrix<T>(), null, null).Q.Rows);

    [Theory]
    [InlineData(13, 37, 13)]
    [InlineData(13, 37, 5)]
    [InlineData(67, 9, 9)]
    [InlineData(67, 9, 4)]
    public void Whitening_and_the_basis_make_the_pseudo_inverse(int rows, int columns, int rank)
    {
        double[][] a = [.. Planted.OfRank(rows, columns, rank).Scaled((row, _) => 1 + (row % 7)), new double[columns]];
        double[] y = new Random(1).Gaussians(a.Length), expected = Plain.Multiply(new SingularValues(a).PseudoInverse(), y);
        var basis = RowBasis.Of(a.ToMatrix<T>(), null, null);
        var whitening = new TriangularWhitening<T>(basis.Triangle, basis.RowScales, null);
        T[] b = new T[rank], fitted = new T[a.Length];

        double unit = Math.ScaleB(1, whitening.Whiten(y.To<T>(), b, new T[whitening.ScratchLength]));
        double[] s = Plain.Multiply(Plain.Transpose(basis.Q.ToRows()), b.ToDoubles()).Times(unit);
        whitening.Colour(b, fitted, default);

        Expect.Close<double>(expected, s, 200 * Numbers.Epsilon<T>() * Plain.Norm(expected));
        Expect.Close<double>(Plain.Multiply(a, expected), fitted.ToDoubles().Times(unit), 200 * Numbers.Epsilon<T>());
    }

    private static RowBasis Factorizes(double[][] a)
    {
        var basis = RowBasis.Of(a.ToMatrix<T>(), null, null);

        double[][] q = basis.Q.ToRows(), product = Planted.Times(Plain.Transpose(basis.Triangle.Factor.ToRows()), q);
        Expect.Close<double>(Layouts.Identity(q.Length).Flat(), Planted.Times(q, Plain.Transpose(q)).Flat(), 200 * Numbers.Epsilon<T>());
        Expect.Close<double>(a.Rounded<T>().Scaled((row, _) => basis.RowScales[row]).Flat(), product.Flat(), RowBasis.Dependent<T>());
        return basis;
    }
}
