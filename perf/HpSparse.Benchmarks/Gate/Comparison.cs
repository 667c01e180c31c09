using System.Diagnostics;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using HpSparse.Benchmarks.Report;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Gate;

/// <summary>One interleaved BenchmarkDotNet run of the base and the head.</summary>
internal static class Comparison
{
    /// <summary>Even, so that each side opens as many.</summary>
    private const int Rounds = 10;

    private const int RunsInTurn = 5;

    /// <summary>Long enough for tiered compilation to finish.</summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.4);

    public static Dictionary<string, Timing> Measure(IReadOnlyList<string> names, string baseFolder)
    {
        Side[] sides = [new(baseFolder), new(AppContext.BaseDirectory)];
        string[] present = [.. names.Where(name => TryWarmUp(name, sides))];

        // Whoever goes first meets cold memory, so each side has two turns in a round, and they take it in turns to open one.
        (string Name, int Side)[] turns =
        [
            .. from round in Enumerable.Range(0, Rounds)
               from name in present
               from side in (int[])[0, 1, 1, 0]
               select (name, (side + round) % 2),
        ];
        GateBenchmark.Schedule = Array.ConvertAll(turns, turn => new Func<Action>(() => sides[turn.Side].Create(turn.Name)));

        var times = Run(turns.Length).ToLookup(report => turns[TurnOf(report)], report => report.ResultStatistics?.Min / 1e9 ?? double.NaN);
        Dictionary<string, Timing> timings =
            present.ToDictionary(name => name, name => new Timing(ByRound(times[(name, 0)]), ByRound(times[(name, 1)])));
        Console.WriteLine($"\n{"",-20}{"base",10}{"head",10}{"ratio",8}");
        foreach ((string name, Timing timing) in timings)
        {
            string before = Figures.Time(Statistics.Median(timing.Base)), after = Figures.Time(Statistics.Median(timing.Head));
            Console.WriteLine($"{name,-20}{before,10}{after,10}{timing.Ratio,8:F3}");
        }

        return timings;
    }

    /// <summary>Times the head alone, with its plain solve in the place of the base.</summary>
    public static Dictionary<string, Timing> WithPlainSolves(IReadOnlyList<string> names)
    {
        Workload plain = GateSet.Create("auto");
        return names.ToDictionary(name => name, name =>
        {
            Workload other = GateSet.Create(name);
            var race = new Race(name, plain, other);
            var timing = new Timing([.. race.Times(plain)], [.. race.Times(other)]);
            Console.WriteLine($"{$"{name} over auto",-40}{timing.Ratio,8:F3}");
            return timing;
        });
    }

    /// <summary>Other users of the machine only ever add time, so a round counts by its fastest run.</summary>
    private static double[] ByRound(IEnumerable<double> turns) => [.. turns.Chunk(2).Select(pair => pair.Min())];

    private static int TurnOf(BenchmarkReport report) => (int)report.BenchmarkCase.Parameters[nameof(GateBenchmark.Turn)];

    private static BenchmarkReport[] Run(int turns)
    {
        Job job = Job.Default
            .WithToolchain(InProcessNoEmitToolchain.Instance)
            .WithInvocationCount(1)
            .WithUnrollFactor(1)
            .WithWarmupCount(1)
            .WithIterationCount(RunsInTurn)
            .WithEvaluateOverhead(false)
            .WithGcForce(false);
        ManualConfig config = ManualConfig.CreateEmpty()
            .AddJob(job)
            .AddLogger(NullLogger.Instance)
            .WithArtifactsPath(Repository.Find("BenchmarkDotNet.Artifacts"))
            .WithOptions(ConfigOptions.DisableLogFile);
        return turns == 0 ? [] : [.. BenchmarkRunner.Run<GateBenchmark>(config).Reports.OrderBy(TurnOf)];
    }

    /// <summary>A benchmark that cannot run is left out, which the judge counts as a failure.</summary>
    private static bool TryWarmUp(string name, Side[] sides)
    {
        try
        {
            Action[] runs = Array.ConvertAll(sides, side => side.Create(name));
            long start = Stopwatch.GetTimestamp();
            while (Stopwatch.GetElapsedTime(start) < WarmUp)
            {
                Array.ForEach(runs, run => run());
            }

            return true;
        }
        catch (Exception error) when (error is MissingMemberException or TypeLoadException or KeyNotFoundException)
        {
            Console.Error.WriteLine($"{name} is missing, or needs an API that the base lacks: {error.Message}");
            return false;
        }
    }
}
