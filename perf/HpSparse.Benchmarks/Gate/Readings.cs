using HpSparse.Benchmarks.Workloads;
using HpSparse.Solvers.Auto;

namespace HpSparse.Benchmarks.Gate;

/// <summary>What can be counted rather than timed: bytes, iterations, flips, products and errors.</summary>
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
        Problem<double> wavelets = GateSet.Wavelets(), hard = GateSet.Hard(count: 32);
        Solve(readings, "auto", new AutoSolver<double>(many.Operator), many);
        Solve(readings, "auto-float", new AutoSolver<float>(narrow.Operator), narrow);
        Solve(readings, "lost", new AutoSolver<double>(many.Operator), DamagedProblem<double>.Lost(64));
        Solve(readings, "wild", new AutoSolver<double>(many.Operator), DamagedProblem<double>.Wild(64));
        Solve(readings, "omp", new OmpSolver<double>(many.Operator, new() { Noise = Problem<double>.PaperNoise }), many);
        Solve(readings, "zap", new ZapSolver<double>(many.Operator), many);
        Solve(readings, "lms", new LmsSolver<double>(few.Operator), few, iterationsInPass: few.Rows);
        Solve(readings, "efwlms", new EfwLmsSolver<double>(few.Operator), few, iterationsInPass: few.Rows);
        Solve(readings, "transform", new AutoSolver<double>(wavelets.Operator), wavelets);
        Solve(readings, "hard", new AutoSolver<double>(hard.Operator), hard);
        long[] flips = Flips(hard);
        (readings["hard flips"], readings["hard most flips"]) = (flips.Average(), flips.Max());
        readings["transform products"] = Products(wavelets);

        var picture = new SolveResult[1];
        readings["picture error"] = 255 * 255 * Math.Pow(10, -Camera.Decibels(GateSet.Picture(picture).Answer()) / 10);
        readings["picture passes"] = picture[0].Iterations;
        readings["filter error"] = Echo<float>.Excess(Ours<float>.Filter(new Echo<float>()).Answer());
        return readings;
    }

    /// <summary>How many columns joined or left a support, in each problem.</summary>
    private static long[] Flips(Problem<double> problem)
    {
        var plan = AutoPlan<double>.Of(problem.Operator, new());
        var course = new Course<double>(plan);
        var slot = new AutoRecovery<double>(plan, course, alone: true);
        return [.. Enumerable.Range(0, problem.Count).Select(i =>
        {
            long before = course.WorkingSet!.Support.Flips;
            slot.Solve(problem.Y(i), new double[problem.Columns], default, default);
            return course.WorkingSet.Support.Flips - before;
        })];
    }

    /// <summary>Those of the loop, of the exact fit and of its proof.</summary>
    private static int Products(Problem<double> problem)
    {
        var a = new CountedOperator(problem.Operator);
        var solver = new AutoSolver<double>(a);
        int before = a.Products;
        solver.Solve(problem.Y(), new double[problem.Columns]);
        return a.Products - before;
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
