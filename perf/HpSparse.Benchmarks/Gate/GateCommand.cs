namespace HpSparse.Benchmarks.Gate;

/// <summary>The regression gate. Each command returns 0 if it passed and 1 if it failed.</summary>
internal static class GateCommand
{
    /// <summary>The counted limits and then, if they hold, the times.</summary>
    /// <param name="revision">The base, or null for the pinned one.</param>
    public static int Run(string? revision)
    {
        string commit = BaseBuild.Resolve(revision);
        List<string> failures = CheckCounts();
        if (failures.Count == 0)
        {
            Console.WriteLine($"\nBuilding the base, {commit[..12]}.");
            using var build = new BaseBuild();
            string folder = build.Build(commit);
            failures = Judge.Times(Rules.Timed, Rules.Threshold, names => Comparison.Measure(names, folder));
            failures.AddRange(Judge.Times(Rules.Damaged, Rules.DamageCost, Comparison.WithPlainSolves));
        }

        return Conclude("The gate", failures);
    }

    /// <summary>The counted limits alone, which need no history and no quiet machine.</summary>
    public static int RunLimits() => Conclude("The limits", CheckCounts());

    private static List<string> CheckCounts()
    {
        Dictionary<string, double> readings = Readings.Take();
        Console.WriteLine($"{"",-20}{"head",10}{"limit",10}");
        foreach ((string name, double ceiling) in Rules.Ceilings)
        {
            Console.WriteLine($"{name,-20}{readings.GetValueOrDefault(name, double.NaN),10:G4}{ceiling,10:G4}");
        }

        return Judge.Counts(Rules.Ceilings, readings);
    }

    private static int Conclude(string subject, List<string> failures)
    {
        Console.WriteLine($"\n{subject} {(failures.Count == 0 ? "passed." : "FAILED:")}");
        failures.ForEach(failure => Console.WriteLine($"  {failure}"));
        return failures.Count == 0 ? 0 : 1;
    }
}
