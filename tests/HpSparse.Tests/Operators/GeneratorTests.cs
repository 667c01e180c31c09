using System.Runtime.InteropServices;
using System.Security.Cryptography;
using HpSparse.Operators;
using HpSparse.Tests.Support;
using HpSparse.Tests.Transforms;

namespace HpSparse.Tests.Operators;

/// <summary>
/// The generators are a stored format. These values come from a separate Python implementation of the definition in
/// docs/operators.md. If one fails, the code is wrong: never update the value.
/// </summary>
public sealed class GeneratorTests
{
    [Fact]
    public void Words_are_those_of_SplitMix64() => Assert.Equal(0xE220A8397B1DCDAF, new SeededSource(0).NextWord());

    [Fact]
    public void Small_dense_matrices_are_pinned()
    {
        const double Size = 0.7071067811865475;
        Assert.Equal([Size, Size, -Size, -Size, Size, Size], Entries(SensingOperator.Bernoulli<double>(2, 3, 7)));
        Assert.Equal(
            [-0.02951571424008177, -0.12945725736220004, 0.6197659903845731, 0.12824954562308147, -0.2163684300193903, -1.1399762069810198],
            Entries(SensingOperator.Gaussian<double>(2, 3, 7)));
    }

    [Theory]
    [InlineData(3, 5, 0UL, "8149495480D604DF", "F01364F123940AE8")]
    [InlineData(201, 999, 7UL, "5984E9126521DEA5", "7E39A966776E6E04")]
    [InlineData(64, 256, ulong.MaxValue, "611CCD0912C00FC4", "EB99F449CA998318")]
    public void Every_bit_of_a_Gaussian_matrix_is_pinned(int rows, int columns, ulong seed, string doubles, string singles)
    {
        Assert.Equal(doubles, Hash(SensingOperator.Gaussian<double>(rows, columns, seed)));
        Assert.Equal(singles, Hash(SensingOperator.Gaussian<float>(rows, columns, seed)));
    }

    [Theory]
    [InlineData(3, 5, 0UL, "EFF12490A5885B5B", "7F3D2EA8378BC46C")]
    [InlineData(201, 999, 7UL, "E9CF418A4584B9E4", "32D16DB9477E2A19")]
    [InlineData(64, 256, ulong.MaxValue, "C0A2AFD41E381E32", "560EE58A228EB1E4")]
    public void Every_bit_of_a_Bernoulli_matrix_is_pinned(int rows, int columns, ulong seed, string doubles, string singles)
    {
        Assert.Equal(doubles, Hash(SensingOperator.Bernoulli<double>(rows, columns, seed)));
        Assert.Equal(singles, Hash(SensingOperator.Bernoulli<float>(rows, columns, seed)));
    }

    [Fact]
    public void The_signs_and_rows_of_the_transforms_are_pinned()
    {
        int[] signs = [1, 1, -1, -1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1], rows = [1, 5, 10, 13, 15];
        LinearMap<double>.Of(SensingOperator.Dct<double>(5, 16, 7)).Matches(rows.Select(k => Signed(Naive.CosineRow(16, k))));
        LinearMap<double>.Of(SensingOperator.Hadamard<double>(5, 16, 7)).Matches(rows.Select(k => Signed(Naive.HadamardRow(16, k))));

        double[] Signed(double[] row) => Naive.Vector(16, j => signs[j] * row[j]);
    }

    [Theory]
    [InlineData(1000, 1UL, new[] { 3.7134714856986033, 13.673114010472673, -9.059475851194295, 7.066115335518586 })]
    [InlineData(1009, ulong.MaxValue, new[] { 4.809587476305779, 2.302892559940121, 14.133631048731367, 3.564564148887711 })]
    [InlineData(4096, 7UL, new[] { -1.7243336700414997, 13.02394513434846, 0.4309585587164547, 1.02291735299446 })]
    public void Dct_measurements_are_pinned(int columns, ulong seed, double[] expected)
    {
        Measures(SensingOperator.Dct<double>(4, columns, seed), expected);
        Measures(SensingOperator.Dct<float>(4, columns, seed), expected);
    }

    [Fact]
    public void Hadamard_measurements_are_pinned()
    {
        Measures(SensingOperator.Hadamard<double>(4, 4096, 7), [5.5, -0.625, 5.8125, 2.3125]);
        Measures(SensingOperator.Hadamard<float>(4, 4096, 7), [5.5, -0.625, 5.8125, 2.3125]);
    }

    [Fact]
    public void Gaussian_entries_have_the_moments_of_a_normal_of_variance_one_over_M()
    {
        // Each tolerance is five standard errors of a mean over 200,000 entries.
        double[] scaled = Array.ConvertAll(Entries(SensingOperator.Gaussian<double>(200, 1000, 3)), entry => entry * Math.Sqrt(200));
        Expect.Close(0, scaled.Average(), 0.012);
        Expect.Close(1, scaled.Average(value => value * value), 0.016);
        Expect.Close(3, scaled.Average(value => Math.Pow(value, 4)), 0.11);
    }

    private static void Measures<T>(SensingOperator<T> sensing, double[] expected)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var y = new T[sensing.Rows];
        sensing.Apply(Naive.Vector(sensing.Columns, j => (j % 17) - 5).To<T>(), y);
        Expect.Close<T>(expected, y, 4 * LinearMap<T>.Tolerance);
    }

    private static T[] Entries<T>(DenseMatrix<T> matrix)
        where T : unmanaged, IFloatingPointIeee754<T> =>
            [.. Enumerable.Range(0, matrix.Rows).SelectMany(row => matrix.ToMatrix()[row].ToArray())];

    private static string Hash<T>(DenseMatrix<T> matrix)
        where T : unmanaged, IFloatingPointIeee754<T> =>
            Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes<T>(Entries(matrix))))[..16];
}
