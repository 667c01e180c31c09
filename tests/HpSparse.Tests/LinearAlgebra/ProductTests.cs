using HpSparse.LinearAlgebra;
using HpSparse.Memory;
using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.LinearAlgebra;

public sealed class ProductTestsInSingle : ProductTests<float>;

public sealed class ProductTestsInDouble : ProductTests<double>;

/// <summary>Matrix products at shapes that fill no tile, panel or block evenly.</summary>
public abstract class ProductTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(5, 3, 7)]
    [InlineData(7, 129, 33)]
    [InlineData(13, 300, 65)]
    [InlineData(389, 5, 49)]
    [InlineData(2, 9, 531)]
    public void Add_takes_either_factor_transposed_and_keeps_the_padding(int rows, int depth, int columns)
    {
        using var workers = new WorkerPool(3);
        double[][] a = Planted.Gaussian(rows, depth, 1).Rounded<T>(), b = Planted.Gaussian(depth, columns, 2).Rounded<T>();
        double[][] c = Planted.Gaussian(rows, columns, 3).Rounded<T>();
        double[] expected = c.Flat();
        Plain.Add(-0.5, Planted.Times(a, b).Flat(), expected);
        for (int layout = 0; layout < 4; layout++)
        {
            Matrix<T> alone = c.ToMatrix<T>(), shared = c.ToMatrix<T>();

            Product<T>.Add(T.CreateTruncating(-0.5), Store(a, layout % 2 == 1), Store(b, layout >= 2), alone);
            Product<T>.Add(T.CreateTruncating(-0.5), Store(a, layout % 2 == 1), Store(b, layout >= 2), shared, workers);

            Expect.Close<double>(expected, alone.ToRows().Flat(), 16 * Numbers.Epsilon<T>());
            Assert.Equal(alone.ToRows().Flat(), shared.ToRows().Flat());
            Assert.All(alone.Padded.ToRows(), row => Assert.All(row[columns..], value => Assert.Equal(0, value)));
        }
    }

    [Fact]
    public void Every_small_shape_is_right()
    {
        for (int rows = 1; rows <= 13; rows++)
        {
            for (int columns = 1; columns <= 67; columns++)
            {
                double[][] a = Planted.Gaussian(rows, 3, columns).Rounded<T>(), b = Planted.Gaussian(3, columns, rows).Rounded<T>();

                Matrix<T> c = Product<T>.Of(Store(a, columns % 2 == 0), Store(b, rows % 2 == 0));

                Expect.Close<double>(Planted.Times(a, b).Flat(), c.ToRows().Flat(), 16 * Numbers.Epsilon<T>());
            }
        }
    }

    [Theory]
    [InlineData(1, 9, false)]
    [InlineData(67, 131, false)]
    [InlineData(67, 131, true)]
    [InlineData(401, 3, false)]
    public void A_Gram_matrix_is_right_and_exactly_symmetric(int rows, int columns, bool transposed)
    {
        double[][] a = Planted.Gaussian(rows, columns).Rounded<T>();

        double[][] gram = Product<T>.Gram(Store(a, transposed)).ToRows();

        Expect.Close<double>(Planted.Times(a, Plain.Transpose(a)).Flat(), gram.Flat(), 32 * Numbers.Epsilon<T>());
        Expect.Close<double>(Plain.Transpose(gram).Flat(), gram.Flat(), 0);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(19, 1301)]
    public void A_product_in_place_is_the_product(int rows, int columns)
    {
        using var workers = new WorkerPool(2);
        double[][] a = Planted.Gaussian(rows, rows, 1).Rounded<T>(), b = Planted.Gaussian(rows, columns, 2).Rounded<T>();
        Matrix<T> result = b.ToMatrix<T>();

        Product<T>.MultiplyInPlace(a.ToMatrix<T>(), result, workers);

        Expect.Close<double>(Planted.Times(a, b).Flat(), result.ToRows().Flat(), 16 * Numbers.Epsilon<T>());
    }

    [Fact]
    public void Shapes_that_do_not_match_are_refused() =>
        Assert.Throws<InvalidOperationException>(() => Product<T>.Of(new Matrix<T>(2, 3), new Matrix<T>(4, 2)));

    private static Factor<T> Store(double[][] a, bool transposed) =>
        transposed ? Factor<T>.Transposed(Plain.Transpose(a).ToBlock<T>(a.Length)) : a.ToBlock<T>(a[0].Length);
}
