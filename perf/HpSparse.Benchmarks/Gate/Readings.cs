using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Gate;

/// <summary>What can be counted rather than timed: bytes, iterations and errors.</summary>
internal static class Readings
{
    public static Dictionary<string, double> Take()
    {
        Dictionary<string, double> readings = [];
        foreach (string name in Rules.Timed.Where(Rules.MustNotAllocate).Intersect(GateSet.Names))
        {
            readings[$"{name} bytes"] = GateSet.Create(name).AllocatedBytes();
        }

        (Problem<double> many, Problem<double> few, Problem<float> narrow) =
            (Problem<double>.Experiment1(64), Problem<double>.Experiment1(16), Problem<float>.Experiment1(64));
        Problem<double> wavelets = GateSet.Wavelets();
        Solve(readings, "auto", new AutoSolver<double>(many.Operator), many);
        Solve(readings, "auto-float", new AutoSolver<float>(narrow.Operator), narrow);
        Solve(readings, "lost", new AutoSolver<double>(many.Operator), DamagedProblem<double>.Lost(64));
        Solve(readings, "wild", new AutoSolver<double>(many.Operator), DamagedProblem<double>.Wild(64));
        Solve(readings, "omp", new OmpSolver<double>(many.Operator, new() { Noise = Problem<double>.PaperNoise }), many);
        Solve(readings, "zap", new ZapSolver<double>(many.Operator), many);
        Solve(readings, "lms", new LmsSolver<double>(few.Operator), few, iterationsInPass: few.Rows);
        Solve(readings, "efwlms", new EfwLmsSolver<double>(few.Operator), few, iterationsInPass: few.Rows);
        Solve(readings, "transform", new AutoSolver<double>(wavelets.Operator), wavelets);
        readings["filter error"] = Echo<float>.Excess(Ours<float>.Filter(new Echo<float>()).Answer());
        return readings;
    }

    /// <summary>Means over many signals, because a single long run is chaotic and differs between vector widths.</summary>
    private static void Solve<T>(
        Dictionary<string, double> readings, string name, SparseSolver<T> solver, Problem<T> problem, int iterationsInPass = 1)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var results = new SolveResult[problem.Count];
        Workload solves = Ours<T>.OneByOne(solver, problem, results);
        readings["whole-solve bytes"] = readings.GetValueOrDefault("whole-solve bytes") + solves.AllocatedBytes();
        readings[$"{name} error"] = problem.Deviation(solves.LastAnswer());
        readings[$"{name} passes"] = results.Average(result => result.Iterations) / iterationsInPass;
    }
}
