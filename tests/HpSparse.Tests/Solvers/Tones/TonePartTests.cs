using HpSparse.Memory;
using HpSparse.Solvers.Tones;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers.Tones;

/// <summary>Corners that whole solves seldom reach.</summary>
public sealed class TonePartTests
{
    [Fact]
    public void Equations_that_rounding_has_left_indefinite_give_large_variances()
    {
        var gram = new Matrix<double>(3, 3);
        (gram[0, 0], gram[1, 0], gram[1, 1], gram[2, 2]) = (1, 1, 1 - 1e-15, -1e-15);
        var equations = new NormalEquations(capacity: 3);

        equations.Factorize(gram, ridge: 1e-20);

        Assert.All(equations.Variances().ToArray(), variance => Assert.InRange(variance, 1e13, 1e21));
    }

    [Fact]
    public void Rounding_does_not_feed_on_itself_in_equations_that_are_singular_many_times_over()
    {
        var (gram, random) = (new Matrix<double>(60, 60), new Random(1));
        for (int row = 0; row < gram.Rows; row++)
        {
            Array.ConvertAll(random.Gaussians(60, deviation: 1e-12), rounding => 1 + rounding).CopyTo(gram[row]);
        }

        var equations = new NormalEquations(capacity: 60);

        equations.Factorize(gram, ridge: 0);

        Assert.All(equations.Variances().ToArray(), variance => Assert.True(double.IsFinite(variance)));
    }

    /// <summary>Any one frequency explains an eighth of the noise in eight samples, and so many snapshots leave little to chance.</summary>
    [Fact]
    public void With_very_many_snapshots_the_threshold_nears_the_mean_gain() =>
        Assert.InRange(new Significance(16e5, snapshots: 100_000, length: 16, maxTones: 1).Threshold(1) / Math.Log(8.0 / 7), 1.005, 1.02);

    /// <summary>Nearly even samples mirror a real tone about half their rate.</summary>
    [Theory]
    [InlineData(0.45, false)]
    [InlineData(0.6, true)]
    public void A_band_has_aliases_once_it_reaches_its_mirror_image(double end, bool expected)
    {
        double[] positions = Array.ConvertAll(Toned.Range(50), position => position + (0.05 * Math.Sin(position * position)));

        Assert.Equal(expected, new TonePlan(positions, isComplex: false, new() { MaxFrequency = end }).HasAliases);
    }
}
