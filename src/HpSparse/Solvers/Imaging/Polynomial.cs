namespace HpSparse.Solvers.Imaging;

/// <summary>
/// The polynomial in AᵀA that stands in for its inverse: Chebyshev's iteration of the fourth kind (Lottes). It fits the strong directions
/// and leaves the weak ones, where noise would be magnified, to the attraction. Unlike conjugate gradients it is the same in every step
/// and never overshoots by more than a third, which momentum could not bear.
/// </summary>
/// <param name="Degree">How many gradients a fit takes.</param>
/// <param name="Bound">No eigenvalue is above this.</param>
internal readonly record struct Polynomial(int Degree, double Bound)
{
    /// <summary>How far the largest eigenvalue may lie above the largest that was found.</summary>
    private const double Margin = 1.1;

    /// <summary>x += Aᵀ(y − Ax).</summary>
    public static Polynomial UnitStep => new(1, 4.0 / 3);

    /// <summary>The length of the one gradient step that would move the weak directions as far.</summary>
    public double Slope => 2.0 * Degree * (Degree + 1) / (3 * Bound);

    /// <summary>The shortest that reaches a slope, from some degree on.</summary>
    public static Polynomial For(RowSpectrum spectrum, double slope, int leastDegree)
    {
        double bound = Margin * spectrum.Largest;
        return new(Math.Max(leastDegree, (int)Math.Round(Math.Sqrt((1.5 * slope * bound) + 0.25) - 0.5)), bound);
    }

    /// <summary>The next move is so much of the latest, and so much of the gradient. Steps count from 1.</summary>
    public (double Latest, double Gradient) Weights(int step) =>
        (step == 1 ? 0 : ((2.0 * step) - 3) / ((2 * step) + 1), ((8.0 * step) - 4) / ((2 * step) + 1) / Bound);
}
