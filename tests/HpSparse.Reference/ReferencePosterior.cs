namespace HpSparse.Reference;

/// <summary>Posterior means and variances for r = s + N(0, error), under mixtures whose first component is exactly zero.</summary>
public static class ReferencePosterior
{
    /// <summary>For one entry drawn from the positive halves of Gaussians, by the midpoint rule.</summary>
    public static (double Mean, double Variance) OfNonNegative(double r, double error, double[] weights, double[] variances)
    {
        const int Points = 2000;
        double low = Math.Max(0, r - (12 * Math.Sqrt(error))), step = (Math.Max(r, 0) + (8 * Math.Sqrt(error)) - low) / Points;
        double mass = weights[0] * Density(r, error), first = 0, second = 0;
        for (double s = low + (step / 2); s < low + (Points * step); s += step)
        {
            double p = step * Density(r - s, error) * Enumerable.Range(1, 3).Sum(c => 2 * weights[c] * Density(s, variances[c]));
            mass += p;
            first += p * s;
            second += p * s * s;
        }

        return (first / mass, (second / mass) - Math.Pow(first / mass, 2));
    }

    /// <summary>For a group whose entries all come from the same Gaussian. The variance is summed over them.</summary>
    public static (double[] Mean, double Variance) OfGroup(double[] r, double error, double[] weights, double[] variances)
    {
        double[] logs = [.. weights.Select((weight, c) => Math.Log(weight) + r.Sum(value => LogDensity(value, variances[c] + error)))];
        double[] odds = Array.ConvertAll(logs, log => Math.Exp(log - logs.Max())), p = Array.ConvertAll(odds, odd => odd / odds.Sum());
        double[] gains = Array.ConvertAll(variances, variance => variance / (variance + error));
        double gain = Plain.Dot(p, gains);
        double variance =
            p.Zip(gains, (chance, own) => chance * ((Math.Pow(own - gain, 2) * Plain.Dot(r, r)) + (own * error * r.Length))).Sum();
        return (Array.ConvertAll(r, value => gain * value), variance);
    }

    private static double Density(double x, double variance) => Math.Exp(LogDensity(x, variance));

    private static double LogDensity(double x, double variance) => -((x * x / variance) + Math.Log(Math.Tau * variance)) / 2;
}
