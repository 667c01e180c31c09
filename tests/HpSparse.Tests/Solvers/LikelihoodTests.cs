using HpSparse.Kernels;
using HpSparse.Reference;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Vamp.Likelihoods;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

/// <summary>Each likelihood against its posterior by quadrature, at a length that is a multiple of no vector.</summary>
public sealed class LikelihoodTests
{
    private const double Error = 0.3, Noise = 0.1, Level = 1.5;

    private static readonly double[] Y = [0.2, 1.5, -1.5, -0.7, 1.5, 1.1, -1.5, 0.4, 1.5, -1.2, 0.9];
    private static readonly double[] Predictions = [0.5, 1.0, -2.5, 3.5, -1.5, 1.2, 0.3, -0.1, 1.6, 1.4, 0.8];
    private static readonly double[] Weights = [1, 0.5, 2, 1, 1, 0, 0.5, 2, 1, 0.5, 0.5];

    [Fact]
    public void Weights_scale_the_noise()
    {
        Damage damage = Declare(new() { Weights = Weights });

        Matches(new WeightedLikelihood(damage), row => ReferenceLikelihood.Weighted(Y[row], Weights[row], Noise));
    }

    [Fact]
    public void A_clipped_value_stands_for_any_beyond_it()
    {
        Damage damage = Declare(new() { Weights = Weights, ClipLevel = Level });

        Matches(new ClippedLikelihood(new(damage), damage), row => Clipped(row, more: 0));
    }

    [Fact]
    public void An_outlier_may_be_weighted_and_clipped_too()
    {
        Damage damage = Declare(new() { Weights = Weights, ClipLevel = Level, AllowOutliers = true });
        var likelihood = new OutlierLikelihood(new ClippedLikelihood(new(damage), damage), damage);
        likelihood.Reset(Y, power: 1);

        Matches(likelihood, row => ReferenceLikelihood.Contaminated(more => Clipped(row, more), share: 1.0 / Y.Length, gross: 25));
    }

    [Fact]
    public void The_share_and_the_size_of_outliers_are_learned()
    {
        var random = new Random(1);
        double[] y = [.. Enumerable.Range(0, 4001).Select(row => random.Gaussian() * (row % 5 == 0 ? 100 : 1))];
        var damage = new Damage(y.Length, parts: 1);
        damage.Load<double>(y, new() { AllowOutliers = true }, problem: 0);
        var likelihood = new OutlierLikelihood(new WeightedLikelihood(damage), damage);
        var scores = new Scores(y.Length);

        likelihood.Reset(y, power: 1);
        for (int round = 0; round < 10; round++)
        {
            likelihood.Score(y, error: 0.5, noise: 0.5, scores);
        }

        // With a fifth wild at 100σ the odds are even at √(2·ln 400) σ, and a wild value pulls with the precision of 100σ.
        likelihood.Mark();
        Assert.InRange(y.Where((_, row) => damage.IsOutlier[row]).Min(Math.Abs), 3.35, 3.6);
        Assert.InRange(y.Where((_, row) => !damage.IsOutlier[row]).Max(Math.Abs), 3.3, 3.5);
        Expect.Close(1e-4, scores.Curvatures[Array.IndexOf(y, y.Max())], 1e-5);
    }

    private static Func<double, double> Clipped(int row, double more) => Math.Abs(Y[row]) < Level
        ? ReferenceLikelihood.Weighted(Y[row], Weights[row], Noise + (more * Weights[row]))
        : ReferenceLikelihood.Clipped(Y[row], (Noise / Weights[row]) + more);

    private static Damage Declare(SolveControl<double> control)
    {
        var damage = new Damage(Y.Length, parts: 1);
        Assert.Null(damage.Load<double>(Y, control, problem: 0));
        return damage;
    }

    private static void Matches(Likelihood likelihood, Func<int, Func<double, double>> twin)
    {
        var scores = new Scores(Y.Length);

        likelihood.Score([.. Y.Zip(Predictions, (y, z) => y - z)], Error, Noise, scores);

        for (int row = 0; row < Y.Length; row++)
        {
            (double mean, double variance) = ReferenceLikelihood.Posterior(twin(row), Predictions[row], Error);
            Expect.Close(mean, Predictions[row] + (Error * scores.Slopes[row]), 2e-3);
            Expect.Close(Math.Min(variance, Error), Error - (Error * Error * scores.Curvatures[row]), 2e-3);
        }
    }
}
