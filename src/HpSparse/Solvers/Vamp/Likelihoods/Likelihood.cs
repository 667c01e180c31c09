using HpSparse.Kernels;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Vamp.Likelihoods;

/// <summary>
/// What a measurement can be, given a prediction z of its true value that is off by N(0, error). One likelihood may wrap another. An
/// instance serves one problem at a time.
/// </summary>
internal abstract class Likelihood
{
    /// <summary>The likelihood of a measurement that is not wild, and the one around it that allows for outliers.</summary>
    public static (Likelihood Tame, OutlierLikelihood Contaminated) Chain(Damage damage)
    {
        var tame = new ClippedLikelihood(new WeightedLikelihood(damage), damage);
        return (tame, new OutlierLikelihood(tame, damage));
    }

    /// <summary>Forgets all that was learned, and starts on some values, of which those in fits have this mean square.</summary>
    public virtual void Reset(ReadOnlySpan<double> values, double power)
    {
    }

    /// <summary>Scores each prediction, and learns from them.</summary>
    /// <param name="misses">Each measurement less its prediction.</param>
    /// <param name="error">The variance of the predictions' error.</param>
    /// <param name="noise">That of the noise at a weight of 1.</param>
    /// <param name="scores">Receives the scores.</param>
    public abstract void Score(ReadOnlySpan<double> misses, double error, double noise, in Scores scores);
}
