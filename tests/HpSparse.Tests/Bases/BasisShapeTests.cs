using System.Globalization;
using System.Text.RegularExpressions;

namespace HpSparse.Tests.Bases;

public sealed partial class BasisShapeTests
{
    [Fact]
    public void Bands_are_the_wavelet_subbands_or_the_cosine_octaves()
    {
        Assert.Equal([17, 34, 68, 136], Basis.Db4<double>(136).Layout.BandEnds);
        Assert.Equal([384, 768, 1152, 1536, 3072, 4608, 6144], Basis.Haar<double>(64, 96).Layout.BandEnds);
        Assert.Equal([62, 125, 250, 500, 1000], Basis.Dct<double>(1000).Layout.BandEnds);
        Assert.Equal([63], Basis.Dct<double>(63).Layout.BandEnds);
        Assert.Equal([32, 64, 128], Basis.Dct<double>(8, 16).Layout.BandEnds);
    }

    [Theory]
    [InlineData(1000, "992 and 1024")]
    [InlineData(63, "62 and 64")]
    [InlineData(1025, "1024 and 1088")]
    [InlineData(16, "is 32")]
    public void A_wavelet_names_the_nearest_lengths(int length, string nearest) =>
        Assert.Contains(
            nearest, Assert.Throws<ArgumentException>(nameof(length), () => Basis.Db4<double>(length)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(1080, 1920, "height", "1024x1920 and 1088x1920")]
    [InlineData(64, 70, "width", "64x68 and 64x72")]
    [InlineData(63, 70, "height", "62x70 and 64x72")]
    [InlineData(101, 8, "width", "is 102x32")]
    public void An_image_wavelet_names_the_nearest_sizes(int height, int width, string argument, string nearest) =>
        Assert.Contains(
            nearest, Assert.Throws<ArgumentException>(argument, () => Basis.Haar<double>(height, width)).Message, StringComparison.Ordinal);

    [Fact]
    public void Every_size_that_an_error_suggests_works()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            var error = Assert.Throws<ArgumentException>(() => Basis.Haar<float>((2 * random.Next(150)) + 1, random.Next(1, 300)));
            MatchCollection sizes = Size().Matches(error.Message);
            Assert.InRange(sizes.Count, 2, 3);
            foreach (Match size in sizes.Skip(1))
            {
                int height = int.Parse(size.Groups[1].Value, CultureInfo.InvariantCulture);
                int width = int.Parse(size.Groups[2].Value, CultureInfo.InvariantCulture);
                Assert.Equal(height * width, Basis.Haar<float>(height, width).Length);
            }
        }
    }

    [Fact]
    public void Empty_and_oversized_shapes_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>("length", () => Basis.Dct<double>(0));
        Assert.Throws<ArgumentOutOfRangeException>("length", () => Basis.Haar<double>(int.MaxValue));
        Assert.Throws<ArgumentOutOfRangeException>("height", () => Basis.Db4<double>(-32, -32));
        Assert.Throws<ArgumentOutOfRangeException>("width", () => Basis.Dct<double>(65536, 65536));
        Assert.Throws<NotSupportedException>(() => Basis.Dct<Half>(64));
    }

    [Fact]
    public void Wrong_spans_are_refused()
    {
        Basis<double> basis = Basis.Db4<double>(64);
        double[] x = new double[64], s = new double[64];
        Assert.Throws<ArgumentException>("signal", () => basis.Analyze(new double[63], s));
        Assert.Throws<ArgumentException>("coefficients", () => basis.Synthesize(new double[65], x));
        Assert.Throws<ArgumentException>("signal", () => basis.Analyze(x, x));
        Assert.Throws<ArgumentException>("scratch", () => basis.Analyze(x, s, new double[1]));
    }

    [GeneratedRegex(@"(\d+)x(\d+)")]
    private static partial Regex Size();
}
