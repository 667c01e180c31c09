using HpSparse.Kernels;

namespace HpSparse.Solvers.Posterior;

/// <summary>
/// What a misfit yᵀC⁻¹y says, where C is the covariance of y in units of the noise's. Unless the caller gave that variance, it has a
/// scale-free prior and is integrated out.
/// </summary>
/// <param name="Count">How many numbers the misfit sums.</param>
/// <param name="Least">The least variance that the arithmetic can follow.</param>
/// <param name="Given">σ², if it is known.</param>
internal readonly record struct Noise(double Count, double Least, double? Given)
{
    /// <summary>What is added to every misfit, so that a variance that is learned stays above the least.</summary>
    public double Floor { get; } = Count * Least;

    private double? Known => Given is { } given ? Math.Max(given, Least) : null;

    public double LogLikelihood(double misfit) => Known is { } variance ? -misfit / (2 * variance) : -Count / 2 * Math.Log(misfit + Floor);

    /// <summary>How the log likelihood would rise with each of several gains.</summary>
    [MethodImpl(Jit.Inline)]
    public void LogLikelihoodRatios(double misfit, ReadOnlySpan<double> gains, Span<double> ratios)
    {
        if (Known is { } variance)
        {
            Vectors<double>.Axpby(1 / (2 * variance), gains, 0, ratios);
        }
        else
        {
            OddsKernel.LogsOfRest(gains, misfit + Floor, Floor / (misfit + Floor), -Count / 2, ratios);
        }
    }

    /// <summary>The posterior mean of σ².</summary>
    public double Variance(double misfit) => Known ?? ((misfit + Floor) / Math.Max(1, Count - 2));

    public double DrawVariance(double misfit, ref SplitMix random) => Known ?? ((misfit + Floor) / random.ChiSquare(Count));
}
