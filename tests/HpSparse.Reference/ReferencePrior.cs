namespace HpSparse.Reference;

/// <summary>A point mass at zero and three zero-mean Gaussians, learned by expectation-maximisation.</summary>
/// <param name="signalVariance">The mean square of an entry.</param>
/// <param name="density">The first guess at the share of entries that are not zero.</param>
internal sealed class ReferencePrior(double signalVariance, double density)
{
    /// <summary>The old values count as this many entries.</summary>
    private const double Inertia = 0.1;

    private readonly double[] _weights = [1 - density, density / 3, density / 3, density / 3];
    private readonly double[] _variances =
        Array.ConvertAll<double, double>([0, 0.1, 0.7, 2.2], spread => spread * signalVariance / density);

    /// <summary>
    /// Writes the posterior means for r = s + N(0, error), learns from them, and returns the sum of the posterior variances.
    /// </summary>
    public double Attract(double[] r, double error, double[] s)
    {
        double[] masses = new double[_weights.Length], energies = new double[_weights.Length];
        double uncertainty = 0;
        for (int i = 0; i < r.Length; i++)
        {
            double[] probabilities = Probabilities(r[i], error);
            double[] gains = Array.ConvertAll(_variances, variance => variance / (variance + error));
            s[i] = r[i] * Plain.Dot(probabilities, gains);
            for (int c = 0; c < gains.Length; c++)
            {
                double mean = gains[c] * r[i], variance = gains[c] * error;
                uncertainty += probabilities[c] * (Math.Pow(mean - s[i], 2) + variance);
                masses[c] += probabilities[c];
                energies[c] += probabilities[c] * ((mean * mean) + variance);
            }
        }

        for (int c = 0; c < masses.Length; c++)
        {
            _weights[c] = masses[c] + Inertia;
            _variances[c] = (energies[c] + (Inertia * _variances[c])) / _weights[c];
        }

        return uncertainty;
    }

    private double[] Probabilities(double r, double error)
    {
        double[] logs = [.. _weights.Zip(
            _variances, (weight, variance) => Math.Log(weight / Math.Sqrt(variance + error)) - (r * r / (2 * (variance + error))))];
        double largest = logs.Max();
        double[] odds = Array.ConvertAll(logs, log => Math.Exp(log - largest));
        double total = odds.Sum();
        return Array.ConvertAll(odds, value => value / total);
    }
}
