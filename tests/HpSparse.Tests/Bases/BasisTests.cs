using HpSparse.Tests.Support;
using HpSparse.Tests.Transforms;

namespace HpSparse.Tests.Bases;

public sealed class SingleBasisTests : BasisTests<float>;

public sealed class DoubleBasisTests : BasisTests<double>;

public abstract class BasisTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Theory]
    [InlineData(32)]
    [InlineData(34)]
    [InlineData(62)]
    [InlineData(68)]
    [InlineData(544)]
    [InlineData(1024)]
    public void Wavelets_match_their_matrices(int length)
    {
        Check(Basis.Haar<T>(length), Naive.WaveletRows(Naive.Haar, length));
        Check(Basis.Db4<T>(length), Naive.WaveletRows(Naive.Db4, length));
    }

    [Theory]
    [InlineData(32, 32)]
    [InlineData(34, 70)]
    [InlineData(68, 64)]
    public void Image_wavelets_match_their_matrices(int height, int width)
    {
        Check(Basis.Haar<T>(height, width), Naive.WaveletRows(Naive.Haar, height, width));
        Check(Basis.Db4<T>(height, width), Naive.WaveletRows(Naive.Db4, height, width));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 7)]
    [InlineData(5, 3)]
    [InlineData(16, 16)]
    [InlineData(19, 36)]
    [InlineData(41, 9)]
    public void The_image_DCT_matches_its_matrix(int height, int width) => Check(
        Basis.Dct<T>(height, width),
        Naive.Matrix(height * width, k => Naive.Outer(Naive.CosineRow(height, k / width), Naive.CosineRow(width, k % width))));

    [Fact]
    public void The_DCT_matches_its_matrix() => Check(Basis.Dct<T>(100), Naive.Matrix(100, k => Naive.CosineRow(100, k)));

    [Theory]
    [InlineData(256, 272)]
    [InlineData(32, 514)]
    public void Deep_and_wide_image_wavelets_are_orthonormal(int height, int width) =>
        LinearMap<T>.Of(Basis.Db4<T>(height, width)).HasOrthonormalRows();

    [Fact]
    public void Signal_coefficients_are_those_of_PyWavelets()
    {
        int[] places = [0, 15, 16, 31, 32, 63];
        HasCoefficients(Basis.Haar<T>(64), places, [7, 23, -6, 7, -0.7071067811865476, -7.071067811865476]);
        HasCoefficients(
            Basis.Db4<T>(64), places,
            [20.001706343803725, 20.40949483381441, 6.055111838190672, -9.007575824115897, 0.3076029776279932, 0.06642026881234996]);
    }

    [Fact]
    public void Image_coefficients_are_those_of_PyWavelets()
    {
        int[] places = [.. Enumerable.Range(0, 9).Select(i => 25 + (700 * i))];
        HasCoefficients(Basis.Haar<T>(64, 96), places, [28, 7.75, 3.25, 4.5, 6, -3, -2, 4, -7.5]);
        HasCoefficients(Basis.Db4<T>(64, 96), places,
        [
            21.561691361706476, -6.151184622048052, -1.532225799971862, -2.4910296297463557, -8.866813235852835,
            2.713353148629003, -11.494283214019136, 8.812554906543667, 4.948839599609108,
        ]);
    }

    [Fact]
    public void Bases_allocate_nothing_and_can_be_shared()
    {
        foreach (Basis<T> basis in new[] { Basis.Db4<T>(1024), Basis.Haar<T>(32, 48), Basis.Dct<T>(1000), Basis.Dct<T>(17, 32) })
        {
            LinearMap<T>.Of(basis).AllocatesNothing();
            LinearMap<T>.Of(basis).IsThreadSafe();
        }
    }

    private static void Check(Basis<T> basis, IEnumerable<double[]> rows)
    {
        var map = LinearMap<T>.Of(basis);
        map.Matches(rows);
        map.HasOrthonormalRows();
        map.IgnoresPlacement();
    }

    /// <summary>The expected values are PyWavelets' at two levels, for the signal i² mod 23.</summary>
    private static void HasCoefficients(Basis<T> basis, int[] places, double[] expected)
    {
        var coefficients = new T[basis.Length];
        basis.Analyze(Naive.Vector(basis.Length, i => i * i % 23).To<T>(), coefficients);
        Expect.Close<T>(expected, Array.ConvertAll(places, place => coefficients[place]), 4 * LinearMap<T>.Tolerance);
    }
}
