namespace HpSparse.Benchmarks.Gate;

/// <summary>One benchmark's times on both sides, a pair for each round.</summary>
internal sealed record Timing(double[] Base, double[] Head)
{
    /// <summary>The head's time over the base's, or NaN unless every round has a real time on both sides.</summary>
    public double Ratio => Base.Length == Head.Length && Base.Concat(Head).All(time => double.IsFinite(time) && time > 0)
        ? Statistics.PairedRatio(Head, Base)
        : double.NaN;
}

/// <summary>The gate's decisions. Each method returns the failures, in words. What is missing or NaN always fails.</summary>
internal static class Judge
{
    /// <summary>A slowdown must show in this many runs in a row.</summary>
    public const int Runs = 3;

    public static List<string> Counts(IReadOnlyDictionary<string, double> ceilings, IReadOnlyDictionary<string, double> readings)
    {
        List<string> failures = [];
        foreach ((string name, double ceiling) in ceilings)
        {
            if (!readings.TryGetValue(name, out double reading))
            {
                failures.Add($"{name} was not measured.");
            }
            else if (!(reading <= ceiling))
            {
                failures.Add($"{name} is {reading:G4}; the limit is {ceiling:G4}.");
            }
        }

        return failures;
    }

    /// <param name="names">The benchmarks that must be compared.</param>
    /// <param name="threshold">The largest ratio that passes.</param>
    /// <param name="measure">Times the given benchmarks afresh. It is called again for those that were slow.</param>
    public static List<string> Times(
        IReadOnlyList<string> names, double threshold, Func<IReadOnlyList<string>, IReadOnlyDictionary<string, Timing>> measure)
    {
        List<string> failures = names.Count == 0 ? ["There is no benchmark to compare."] : [];
        for (int run = 1; names.Count > 0; run++)
        {
            IReadOnlyDictionary<string, Timing> timings = measure(names);
            List<string> suspects = [];
            foreach (string name in names)
            {
                double ratio = timings.GetValueOrDefault(name)?.Ratio ?? double.NaN;
                if (double.IsNaN(ratio))
                {
                    failures.Add($"{name} could not be compared: a side has no time for it.");
                }
                else if (ratio > threshold && run < Runs)
                {
                    suspects.Add(name);
                }
                else if (ratio > threshold)
                {
                    failures.Add(
                        $"{name} takes {ratio:F2} times as long as its base, and was above {threshold} in {Runs} runs in a row.");
                }
            }

            names = suspects;
        }

        return failures;
    }
}
