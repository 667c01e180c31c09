namespace HpSparse.Experiments;

/// <summary>How one method did on all the trials of one setting.</summary>
internal sealed record Score(Method Method, Outcome[] Outcomes)
{
    /// <summary>The most ‖ŝ − s‖² that counts as recovered: an error of 1% of the signal's length.</summary>
    public const double Recovered = 1e-4;

    /// <summary>The most that counts as roughly recovered. It admits the bias that the paper's constant κ leaves.</summary>
    public const double Rough = 0.05;

    public double Msd => Outcomes.Average(outcome => outcome.Deviation);

    /// <summary>The standard error of <see cref="Msd"/>.</summary>
    public double MsdError =>
        Math.Sqrt(Outcomes.Average(outcome => Math.Pow(outcome.Deviation - Msd, 2)) / Math.Max(1, Outcomes.Length - 1));

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    public double Median(Func<Outcome, double> measure) => Median(Outcomes.Select(measure));

    public double ShareWithin(double deviation) => Outcomes.Average(outcome => outcome.Deviation <= deviation ? 1.0 : 0.0);
}
