using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Vamp.Likelihoods;

/// <summary>Gaussian noise whose variance is in proportion to 1/weight. At a weight of 0 a measurement says nothing.</summary>
internal sealed class WeightedLikelihood(Damage damage) : Likelihood
{
    public override void Score(ReadOnlySpan<double> misses, double error, double noise, in Scores scores) =>
        LikelihoodKernel.Gaussian(misses, damage.Weights, error, noise, scores);
}
