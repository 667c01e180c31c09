using HpSparse.Reference;
using HpSparse.Tests.Support;
using HpSparse.Tests.Transforms;

namespace HpSparse.Tests.Bases;

public sealed class BasisShapeTests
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
    [InlineData(1, 1)]
    [InlineData(1, 3)]
    [InlineData(1, 13)]
    [InlineData(1, 1000)]
    [InlineData(75, 1)]
    [InlineData(5, 9)]
    [InlineData(28, 28)]
    [InlineData(33, 64)]
    [InlineData(70, 67)]
    [InlineData(135, 140)]
    public void A_wavelet_of_any_size_has_the_documented_layout_and_is_orthonormal(int height, int width)
    {
        foreach (double[] lowPass in new[] { Naive.Haar, Naive.Db4 })
        {
            Basis<double> basis = lowPass.Length == 2 ? Basis.Haar<double>(height, width) : Basis.Db4<double>(height, width);
            double[] x = new Random(1).Gaussians(height * width), s = new double[x.Length], again = new double[x.Length];

            basis.Analyze(x, s);
            basis.Synthesize(s, again);

            Expect.Close<double>(ReferenceWavelet.Analyze(lowPass, [.. x.Chunk(width)]), s, 1e-12);
            Expect.Close<double>(x, again, 1e-12);
            Assert.Equal(Plain.Norm(x), Plain.Norm(s), 1e-10);
            Assert.Equal(x.Length, basis.Layout.BandEnds[^1]);
        }
    }

    [Fact]
    public void The_layout_of_odd_sizes_is_pinned()
    {
        double[] s = new double[11];
        Basis.Haar<double>(11).Analyze([1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024], s);

        double root = Math.Sqrt(2);
        Expect.Close<double>([7.5, 120, -4.5, -72, 768 / root, -1 / root, -4 / root, -16 / root, -64 / root, -256 / root, 1024], s, 1e-12);
        Assert.Equal([31, 62, 124, 125, 250, 500, 1000], Basis.Db4<double>(1000).Layout.BandEnds);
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
}
