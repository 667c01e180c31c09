namespace HpSparse.Reference;

/// <summary>The likelihoods as functions of the true measurement and the noise's variance, and their posteriors by quadrature.</summary>
public static class ReferenceLikelihood
{
    private const int Points = 400;

    /// <summary>y = z + N(0, noise/weight), and anything at all if the weight is 0.</summary>
    public static Func<double, double> Weighted(double y, double weight, double noise) =>
        z => weight == 0 ? 1 : Normal(y - z, noise / weight);

    /// <summary>z + N(0, noise) lay at y or further from zero.</summary>
    public static Func<double, double> Clipped(double y, double noise) =>
        z => Integrate(beyond => Normal(y + (Math.Sign(y) * beyond) - z, noise), 0, Math.Abs(y - z) + (8 * Math.Sqrt(noise)));

    /// <summary>With some probability, a gross error was added to z first.</summary>
    /// <param name="tame">The likelihood for any further variance of the noise.</param>
    /// <param name="share">That probability.</param>
    /// <param name="gross">The gross error's variance.</param>
    public static Func<double, double> Contaminated(Func<double, Func<double, double>> tame, double share, double gross) =>
        z => ((1 - share) * tame(0)(z)) + (share * tame(gross)(z));

    /// <summary>The mean and the variance of z, which was N(prediction, error) before the measurement.</summary>
    public static (double Mean, double Variance) Posterior(Func<double, double> likelihood, double prediction, double error)
    {
        double reach = 10 * Math.Sqrt(error);
        double Moment(int power) => Integrate(d => Math.Pow(d, power) * Normal(d, error) * likelihood(prediction + d), -reach, reach);

        double mass = Moment(0), shift = Moment(1) / mass;
        return (prediction + shift, (Moment(2) / mass) - (shift * shift));
    }

    private static double Normal(double x, double variance) => Math.Exp(-x * x / (2 * variance)) / Math.Sqrt(2 * Math.PI * variance);

    private static double Integrate(Func<double, double> f, double from, double to) =>
        Enumerable.Range(0, Points).Sum(i => f(from + ((i + 0.5) * (to - from) / Points))) * (to - from) / Points;
}
