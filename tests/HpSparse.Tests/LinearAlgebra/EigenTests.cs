using HpSparse.LinearAlgebra;
using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.LinearAlgebra;

/// <summary>The symmetric eigendecomposition, on matrices with planted eigenvalues.</summary>
public sealed class EigenTests
{
    [Fact]
    public void Every_small_size_is_right()
    {
        for (int size = 1; size <= 41; size++)
        {
            Decomposes(new Random(size).Gaussians(size));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(37)]
    public void Eigenvalues_may_be_repeated_clustered_graded_or_zero(int size)
    {
        Func<int, double>[] spectra =
            [_ => 0, _ => 3, k => k % 3, k => k == 0 ? 1 : 0, k => 1 + (k * 1e-14), k => Math.Pow(0.3, k), k => Math.Pow(-1e-4, k)];

        Assert.All(spectra, spectrum => Decomposes([.. Enumerable.Range(0, size).Select(spectrum)]));
    }

    [Fact]
    public void A_diagonal_matrix_keeps_its_entries()
    {
        double[] values = [0, 5, -1e-200, 5, 1e-9];

        Holds(Layouts.Identity(5).Scaled((row, _) => values[row]), values);
    }

    [Fact]
    public void The_second_difference_has_its_known_spectrum_on_any_number_of_threads()
    {
        const int Size = 131;
        using var workers = new WorkerPool(3);
        double[][] a = Plain.Build(Size, Size, (row, column) => row == column ? 2 : Math.Abs(row - column) == 1 ? -1 : 0);

        Eigen<double> alone = Holds(a, [.. Enumerable.Range(1, Size).Select(k => 2 - (2 * Math.Cos(k * Math.PI / (Size + 1))))]);

        Expect.Close<double>(alone.Vectors.ToRows().Flat(), Eigen<double>.Of(a.ToMatrix<double>(), workers).Vectors.ToRows().Flat(), 0);
    }

    [Fact]
    public void A_factor_gives_eigenvalues_far_below_the_rounding_of_its_square()
    {
        double[] values = [.. Eigen<double>.OfGram(Planted.Conditioned(12, 30, 1e11).ToMatrix<double>(), null).Values.OrderDescending()];

        Assert.All(values, (value, k) => Assert.InRange(value * Math.Pow(100, k), 0.99, 1.01));
    }

    private static void Decomposes(double[] values)
    {
        double[][] basis = new SingularValues(Planted.Gaussian(values.Length, values.Length)).Right, a = Compose(basis, values);
        Holds(Plain.Build(a.Length, a.Length, (row, column) => a[Math.Max(row, column)][Math.Min(row, column)]), values);
    }

    private static Eigen<double> Holds(double[][] a, double[] values)
    {
        var eigen = Eigen<double>.Of(a.ToMatrix<double>(), null);

        double[][] vectors = eigen.Vectors.ToRows();
        double tolerance = 1e-13 * values.Max(Math.Abs);
        Expect.Close<double>([.. values.Order()], [.. eigen.Values.Order()], tolerance);
        Expect.Close<double>(a.Flat(), Compose(vectors, eigen.Values).Flat(), tolerance);
        Expect.Close<double>(Layouts.Identity(a.Length).Flat(), Planted.Times(vectors, Plain.Transpose(vectors)).Flat(), 1e-13);
        return eigen;
    }

    private static double[][] Compose(double[][] vectors, double[] values) =>
        Planted.Times(Plain.Transpose(vectors), vectors.Scaled((row, _) => values[row]));
}
