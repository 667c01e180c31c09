using System.Diagnostics;
using System.Globalization;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace HpSparse.Service.Measuring;

/// <summary>What a caller in the same process sees of the default solver: its tail, its garbage and its first call.</summary>
internal static class Latency
{
    private const int Solves = 1_000_000;
    private const int Signals = 250;
    private const int SolvesForEachControl = 10;
    private const int FreshProcesses = 5;

    public static string Run()
    {
        Model model = Model.Small;
        (double[] times, double[] controlTimes, int collections, long bytes) = Repeat(model, new AutoSolver<double>(model.Matrix));
        var greedy = new Percentiles(Repeat(model, new OmpSolver<double>(model.Matrix, new() { Sparsity = model.Sparsity })).Times);
        (Percentiles all, Percentiles control) = (new(times), new(controlTimes));

        // Harder signals take more iterations. Dividing by each signal's own median leaves what the runtime and the machine add.
        double[] medians =
            [.. times.Index().GroupBy(time => time.Index % Signals, time => time.Item).Select(signal => new Percentiles(signal)[50])];
        var jitter = new Percentiles(times.Select((time, solve) => time / medians[solve % Signals]));
        (double cold, double warmed) = (InFreshProcesses(warmUp: false), InFreshProcesses(warmUp: true));
        return $"""
            | In process, default solver | Measured | Target | Met |
            |---|---|---|---|
            | Collections in a million solves at {model.Size} | **{collections}** ({bytes} bytes allocated) | 0 | {Verdict(collections == 0)} |
            | Their p99 over p50, across {Signals} signals | **{all[99] / all[50]:F2}** ({all[99]:F1} µs / {all[50]:F1} µs) | ≤ 1.5 | {Verdict(all[99] <= 1.5 * all[50])} |
            | The same, each solve against its own signal's median | **{jitter[99] / jitter[50]:F2}** | | |
            | The same for fixed arithmetic between the solves: the machine's own jitter | **{control[99] / control[50]:F2}** | | |
            | p99 over p50 of `OmpSolver` told K, whose solves are shorter and so less often interrupted | **{greedy[99] / greedy[50]:F2}** ({greedy[99]:F1} µs / {greedy[50]:F1} µs) | | |
            | First solve at {Model.Served.Size} over a warm one, after `WarmUp()` | **{warmed:F2}** | ≤ 3 | {Verdict(warmed <= 3)} |
            | The same without `WarmUp()` | **{cold:F1}** | | |
            """;
    }

    /// <summary>This process's first solve, in warm solves of the same problem.</summary>
    public static double FirstSolve(bool warmUp)
    {
        Model model = Model.Served;
        (double[] y, double[] s) = (model.Measurements(1)[0], new double[model.Matrix.Columns]);
        var solver = new AutoSolver<double>(model.Matrix);
        if (warmUp)
        {
            solver.WarmUp();
        }

        double first = Microseconds(solver, y, s);
        Heat(solver, [y], s);
        return first / new Percentiles(Enumerable.Range(0, 100).Select(_ => Microseconds(solver, y, s)))[50];
    }

    private static (double[] Times, double[] ControlTimes, int Collections, long Bytes) Repeat(Model model, SparseSolver<double> solver)
    {
        double[][] measurements = model.Measurements(Signals);
        (double[] times, double[] s) = (new double[Solves], new double[model.Matrix.Columns]);
        var controlTimes = new double[Solves / SolvesForEachControl];

        // The arrays above can start a background collection, which would count bytes against this thread when it ends.
        GC.Collect();
        Heat(solver, measurements, s);
        (int collections, long bytes) = (GC.CollectionCount(0), GC.GetAllocatedBytesForCurrentThread());
        for (int solve = 0; solve < Solves; solve++)
        {
            times[solve] = Microseconds(solver, measurements[solve % Signals], s);
            if (solve % SolvesForEachControl == 0)
            {
                controlTimes[solve / SolvesForEachControl] = Control(s);
            }
        }

        return (times, controlTimes, GC.CollectionCount(0) - collections, GC.GetAllocatedBytesForCurrentThread() - bytes);
    }

    /// <summary>Solves until tiered compilation has finished.</summary>
    private static void Heat(SparseSolver<double> solver, double[][] measurements, double[] s)
    {
        long start = Stopwatch.GetTimestamp();
        for (int solve = 0; Stopwatch.GetElapsedTime(start).TotalSeconds < 0.6; solve++)
        {
            Microseconds(solver, measurements[solve % measurements.Length], s);
        }
    }

    private static double Microseconds(SparseSolver<double> solver, double[] y, double[] s)
    {
        long start = Stopwatch.GetTimestamp();
        solver.Solve(y, s);
        return (Stopwatch.GetTimestamp() - start) * 1e6 / Stopwatch.Frequency;
    }

    /// <summary>The time of vector arithmetic that never varies, and lasts about as long as a small solve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Control(double[] values)
    {
        long start = Stopwatch.GetTimestamp();
        for (int call = 0; call < 1000; call++)
        {
            TensorPrimitives.Negate<double>(values, values);
        }

        return Stopwatch.GetTimestamp() - start;
    }

    private static double InFreshProcesses(bool warmUp) =>
        new Percentiles(Enumerable.Range(0, FreshProcesses).Select(_ => InFreshProcess(warmUp)))[50];

    private static double InFreshProcess(bool warmUp)
    {
        // The launcher beside the assembly, or under Native AOT the program itself.
        string program = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "HpSparse.Service.exe" : "HpSparse.Service");
        using Process process =
            Process.Start(new ProcessStartInfo(program, ["first", warmUp.ToString()]) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? double.Parse(output, CultureInfo.InvariantCulture)
            : throw new InvalidOperationException($"{program} failed with exit code {process.ExitCode}.");
    }

    private static string Verdict(bool met) => met ? "yes" : "**no**";
}
