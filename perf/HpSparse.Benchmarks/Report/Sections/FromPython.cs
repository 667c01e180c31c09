using System.Runtime.Intrinsics.X86;
using HpSparse.Benchmarks.Peers;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>Experiment 1 through the Python package, in the build for this process's vectors.</summary>
internal static class FromPython
{
    private const string Work = "Experiment 1 from Python, one signal";

    /// <summary>One pass of ours over the problems is too short to hide the round trip to the script.</summary>
    private const int Passes = 8;

    public static IEnumerable<Finding> Measure()
    {
        var problem = Problem<double>.Experiment1(count: 128);
        Dictionary<string, double[]> inputs = new()
        {
            ["settings"] = [problem.Rows, Problem<double>.PaperNoise, 0],
            ["passes"] = [Passes],
            ["matrix"] = [.. problem.Entries().SelectMany(row => row)],
            ["measurements"] = problem.Measurements,
        };
        using var rival = new PythonPeer("omp.py", inputs);
        if (rival.Method<double>("one-by-one", problem.Count) is not { } omp || !TryInstall())
        {
            return [];
        }

        using var package = new PythonPeer("package.py", inputs);
        Workload ours = package.Method<double>("one-by-one", Passes * problem.Count)
            ?? throw new BenchmarkException("hpsparse did not install.");
        Workload managed = Ours<double>.OneByOne(new AutoSolver<double>(problem.Operator), problem);
        var race = new Race(Work, ours, omp, managed);
        Agreement<double>.Require(Work, ours.LastAnswer(), managed.LastAnswer());
        return [race.SpeedUp("scikit-learn's OMP", ours, omp, Target.AtLeast(12)), race.Cost("Time over that from C#", ours, managed)];
    }

    /// <summary>Builds the package into artifacts/, where the scripts that this process starts will find it.</summary>
    private static bool TryInstall()
    {
        if (!Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator).Any(folder => File.Exists(Path.Join(folder, "clang"))))
        {
            Console.Error.WriteLine("The Python package is skipped: it needs clang.");
            return false;
        }

        string set = Kernels.Jit.IsWide ? "x86-64-v4" : Avx2.IsSupported ? "x86-64-v3" : "baseline";
        string folder = Repository.Find("artifacts/python", set);
        string[] install = ["-m", "pip", "install", "--quiet", "--upgrade", "--no-index", "--no-build-isolation", "--no-deps"];
        Tool.Run(PythonPeer.Interpreter, [.. install, "--target", folder, "./src/HpSparse.Python"], [("HPSPARSE_BUILD_SETS", set)]);
        Environment.SetEnvironmentVariable("PYTHONPATH", folder);
        return true;
    }
}
