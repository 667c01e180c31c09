using System.Diagnostics;
using HpSparse.Benchmarks.Peers;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>The default solver on fast transforms.</summary>
internal static class MatrixFree<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Both sides draw their own operator, so they agree in quality and not entry by entry.</summary>
    private const double LeastDecibels = 27.5;

    public static IEnumerable<Finding> Photograph()
    {
        const string Work = "512×512 photograph from 25%";
        double[] pixels = Camera.Pixels<double>();
        using var python = new PythonPeer("photograph.py", new() { ["pixels"] = pixels });
        Workload? peer = python.Method<T>("recover", units: 1);
        Workload ours = Recover(Camera.Pixels<T>(), Basis.Db4<T>(Camera.Side, Camera.Side));
        yield return new Race(Work, ours, peer)
            .SpeedUp("NumPy, SciPy and PyWavelets", ours, peer, Target.AtLeast(4)) with
        { Peer = python.Versions };

        double quality = Decibels(ours);
        yield return new Finding(
            Work, "PSNR in dB", quality, $"**{quality:F1}**" + (peer is null ? "" : $" (peer {Decibels(peer):F1})"));
    }

    public static IEnumerable<Finding> Threads()
    {
        const int Side = 2048;
        T[] pixels = Camera.Pixels<T>(Side);
        using var workers = new WorkerPool(2);
        Workload one = Recover(pixels, Basis.Db4<T>(Side, Side)), two = Recover(pixels, Basis.Db4<T>(Side, Side), workers);
        var race = new Race("2048×2048 picture from 25%, on two threads", one, two);
        Agreement<float>.Require("Two threads", one.LastAnswer(), two.LastAnswer());
        yield return race.SpeedUp("one thread", two, one, Target.AtLeast(1.6));
    }

    public static IEnumerable<Finding> Million()
    {
        const string Work = "N = 2²⁰, M = N/5, K = M/5";
        var problem = Problem<T>.Transform(1 << 20);
        Workload large = Ours<T>.OneByOne(new AutoSolver<T>(problem.Operator), problem);
        large.Run();
        using var process = Process.GetCurrentProcess();
        double megabytes = process.PeakWorkingSet64 / 1e6, error = Math.Sqrt(problem.Deviation(large.LastAnswer()));
        yield return new Finding(Work, "Relative error", error, $"**{error:0.0e0}**", Target.AtMost(1e-6));
        yield return new Finding(Work, "Peak memory of the process in MB", megabytes, $"**{megabytes:F0}**", Target.AtMost(400));

        const double Growth = (1 << 20) * 20.0 / ((1 << 16) * 16.0);
        problem = Problem<T>.Transform(1 << 16);
        Workload small = Ours<T>.OneByOne(new AutoSolver<T>(problem.Operator), problem);
        yield return new Race(Work, large, small).Cost("Growth from N = 2¹⁶ over that of N log N", large, small, Target.AtMost(2), Growth);
    }

    private static Workload Recover(T[] pixels, Basis<T> basis, WorkerPool? workers = null)
    {
        var camera = SensingOperator.Dct<T>(pixels.Length / 4, pixels.Length, seed: 1);
        var scratch = new T[Math.Max(camera.ScratchLength, basis.ScratchLength)];
        (T[] y, T[] coefficients, T[] recovered) = (new T[camera.Rows], new T[pixels.Length], new T[pixels.Length]);
        camera.Apply(pixels, y, scratch);
        var solver = new AutoSolver<T>(camera.Compose(basis), new() { Workers = workers });
        return new Workload(Run, units: 1, () => Workload.Widen<T>(recovered));

        void Run()
        {
            solver.Solve(y, coefficients);
            basis.Synthesize(coefficients, recovered, scratch);
        }
    }

    private static double Decibels(Workload side)
    {
        double decibels = Camera.Decibels(side.LastAnswer());
        return decibels >= LeastDecibels
            ? decibels
            : throw new BenchmarkException($"One side recovered the photograph to {decibels:F1} dB; a comparison needs {LeastDecibels}.");
    }
}
