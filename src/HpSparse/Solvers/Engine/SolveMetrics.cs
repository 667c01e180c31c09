using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace HpSparse.Solvers.Engine;

/// <summary>Tells the meter "HpSparse" of each solve. With no listener that costs a few reads of a field.</summary>
internal static class SolveMetrics
{
    /// <summary>Where a host has switched metrics off, their assembly is not even loaded.</summary>
    private static readonly bool IsSupported =
        !AppContext.TryGetSwitch("System.Diagnostics.Metrics.Meter.IsSupported", out bool isOn) || isOn;

    /// <summary>Creates the instruments, so that no solve has to.</summary>
    public static void Prepare() => Start();

    /// <summary>The time, or 0 if nobody listens.</summary>
    public static long Start() => IsSupported && Instruments.AreHeard ? Stopwatch.GetTimestamp() : 0;

    /// <summary>The problems of a batch share its time equally.</summary>
    public static void Record(long start, string solver, ReadOnlySpan<SolveResult> results, string? name)
    {
        if (start != 0)
        {
            Instruments.Record(solver, name, results, Stopwatch.GetElapsedTime(start).TotalSeconds / results.Length);
        }
    }

    private static class Instruments
    {
        private static readonly Meter Meter = new("HpSparse");
        private static readonly string[] Statuses = Enum.GetNames<SolveStatus>();

        private static readonly Counter<long> Solves = Meter.CreateCounter<long>("hpsparse.solves", "{solve}", "Solves that have ended.");

        private static readonly Histogram<double> Durations = Meter.CreateHistogram<double>(
            "hpsparse.solve.duration", "s", "The time of a solve.", tags: null,
            new() { HistogramBucketBoundaries = [1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30] });

        private static readonly Histogram<int> Iterations = Meter.CreateHistogram<int>(
            "hpsparse.solve.iterations", "{iteration}", "The iterations of a solve.", tags: null,
            new() { HistogramBucketBoundaries = [0, 5, 10, 20, 50, 100, 200, 500, 2000, 10_000, 100_000] });

        public static bool AreHeard => Solves.Enabled || Durations.Enabled || Iterations.Enabled;

        public static void Record(string solver, string? name, ReadOnlySpan<SolveResult> results, double seconds)
        {
            foreach (SolveResult result in results)
            {
                var tags = new TagList { { "hpsparse.solver", solver }, { "hpsparse.status", Statuses[(int)result.Status] } };
                if (name is not null)
                {
                    tags.Add("hpsparse.name", name);
                }

                Solves.Add(1, tags);
                Durations.Record(seconds, tags);
                Iterations.Record(result.Iterations, tags);
            }
        }
    }
}
