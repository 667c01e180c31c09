namespace HpSparse.Benchmarks;

internal static class Statistics
{
    /// <summary>NaN if there is no value, or if any is NaN.</summary>
    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted is [] or [double.NaN, ..] ? double.NaN : (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    /// <summary>The median of each round's ratio. What slows both sides of a round cancels, and what hits one side is an outlier.</summary>
    public static double PairedRatio(IEnumerable<double> numerators, IEnumerable<double> denominators) =>
        Median(numerators.Zip(denominators, (numerator, denominator) => numerator / denominator));
}
