namespace HpSparse;

/// <summary>
/// What Jin, Gu and Mei derive about l0-LMS and l0-ZAP. All of it assumes M rows of N independent Gaussian entries with
/// mean 0 and variance 1/M, and noise that is independent of them. The l0-LMS results also take every row to be new.
/// </summary>
public static class RecoveryTheory
{
    /// <summary>2M/(N + 2): l0-LMS converges in the mean square for a step size μ below this.</summary>
    /// <param name="rows">M.</param>
    /// <param name="columns">N.</param>
    /// <returns>The bound on μ.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A size is below 1.</exception>
    public static double StepSizeBound(int rows, int columns)
    {
        CheckShape(rows, columns);
        return 2.0 * rows / (columns + 2.0);
    }

    /// <summary>
    /// Theorem 1: once l0-LMS has settled, E‖ŝ − s‖² = C·[2κ(1 − μ/M)·a + κ²·b + Nμ²P₀/M], with C = M²/(2μM − (N + 2)μ²).
    /// </summary>
    /// <remarks>
    /// The moments a and b belong to that same steady state, so with κ above 0 they must be measured or bounded.
    /// With κ = 0 they drop out, which leaves the deviation of plain LMS.
    /// </remarks>
    /// <param name="rows">M.</param>
    /// <param name="columns">N.</param>
    /// <param name="mu">The step size μ.</param>
    /// <param name="noiseVariance">P₀, the variance of the noise on one measurement.</param>
    /// <param name="kappa">The strength κ of the attraction.</param>
    /// <param name="attractionAlignment">a = E[(ŝ − s)ᵀg(ŝ)], which is negative where the attraction helps.</param>
    /// <param name="attractionEnergy">b = E‖g(ŝ)‖².</param>
    /// <returns>The mean square deviation: infinite if μ is not below <see cref="StepSizeBound"/>.</returns>
    /// <exception cref="ArgumentOutOfRangeException">An argument is out of range.</exception>
    public static double SteadyStateDeviation(
        int rows, int columns, double mu, double noiseVariance, double kappa, double attractionAlignment, double attractionEnergy)
    {
        double bound = StepSizeBound(rows, columns);
        Guard.Positive(mu);
        Guard.NotNegative(noiseVariance);
        Guard.NotNegative(kappa);
        Guard.Range(double.IsFinite(attractionAlignment), attractionAlignment, "finite");
        Guard.NotNegative(attractionEnergy);
        if (mu >= bound)
        {
            return double.PositiveInfinity;
        }

        // Each step removes a fixed share of the deviation, which settles where that equals what the step adds.
        double removedShare = 2 * mu / rows * (1 - (mu / bound));
        double fromAttraction = (2 * kappa * (1 - (mu / rows)) * attractionAlignment) + (kappa * kappa * attractionEnergy);
        double fromNoise = columns * mu * mu * noiseVariance / rows;
        return (fromAttraction + fromNoise) / removedShare;
    }

    /// <summary>
    /// Corollary 1: <see cref="SteadyStateDeviation"/> with a and b at their bounds, N + α‖s‖₁ and Nα². It holds for every
    /// <see cref="Attractor"/>.
    /// </summary>
    /// <param name="rows">M.</param>
    /// <param name="columns">N.</param>
    /// <param name="mu">The step size μ.</param>
    /// <param name="noiseVariance">P₀, the variance of the noise on one measurement.</param>
    /// <param name="kappa">The strength κ of the attraction.</param>
    /// <param name="alpha">α: the attraction reaches out to about 1/α.</param>
    /// <param name="signalL1Norm">‖s‖₁ of the true signal.</param>
    /// <returns>An upper bound on the mean square deviation: infinite if μ is not below <see cref="StepSizeBound"/>.</returns>
    /// <exception cref="ArgumentOutOfRangeException">An argument is out of range.</exception>
    public static double DeviationBound(
        int rows, int columns, double mu, double noiseVariance, double kappa, double alpha, double signalL1Norm)
    {
        Guard.Positive(alpha);
        Guard.NotNegative(signalL1Norm);
        return SteadyStateDeviation(rows, columns, mu, noiseVariance, kappa, columns + (alpha * signalL1Norm), columns * alpha * alpha);
    }

    /// <summary>
    /// M/N: the paper's estimate of E‖A⁺v‖²/E‖v‖², the share of the noise's
    /// energy that ZAP's projection lets in. It is close only for M ≪ N.
    /// </summary>
    /// <param name="rows">M, at most N.</param>
    /// <param name="columns">N.</param>
    /// <returns>The approximate gain, which is always below <see cref="ExactZapNoiseGain"/>.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A size is below 1, or there are more rows than columns.</exception>
    public static double ZapNoiseGain(int rows, int columns)
    {
        CheckWideShape(rows, columns);
        return (double)rows / columns;
    }

    /// <summary>M/(N − M − 1): the exact value of E‖A⁺v‖²/E‖v‖², from the mean of the inverse Wishart matrix (AAᵀ)⁻¹.</summary>
    /// <param name="rows">M, at most N.</param>
    /// <param name="columns">N.</param>
    /// <returns>The gain: infinite if N is below M + 2.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A size is below 1, or there are more rows than columns.</exception>
    public static double ExactZapNoiseGain(int rows, int columns)
    {
        CheckWideShape(rows, columns);
        return columns - rows < 2 ? double.PositiveInfinity : rows / (columns - rows - 1.0);
    }

    private static void CheckShape(int rows, int columns)
    {
        Guard.Range(rows >= 1, rows, "at least 1");
        Guard.Range(columns >= 1, columns, "at least 1");
    }

    private static void CheckWideShape(int rows, int columns)
    {
        CheckShape(rows, columns);
        Guard.Range(rows <= columns, rows, $"at most columns, {columns}");
    }
}
