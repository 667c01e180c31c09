using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Vamp.Likelihoods;

/// <summary>The Tobit model: a value at the level of clipping only says that the noisy one lay there or beyond.</summary>
internal sealed class ClippedLikelihood(WeightedLikelihood unclipped, Damage damage) : Likelihood
{
    public override void Score(ReadOnlySpan<double> misses, double error, double noise, in Scores scores)
    {
        unclipped.Score(misses, error, noise, scores);
        if (damage.HasClipped)
        {
            LikelihoodKernel.Censor(damage.Sides, scores);
        }
    }
}
