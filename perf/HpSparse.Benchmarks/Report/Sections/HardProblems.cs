using System.Diagnostics;
using HpSparse.Benchmarks.Survey;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>What the problems that need more than the loop cost, in solves of Experiment 1, which needs the loop alone.</summary>
internal static class HardProblems<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Signals = 40, Rounds = 5;

    public static IEnumerable<Finding> Measure()
    {
        var easy = Problem<T>.Experiment1(Signals);
        Workload yardstick = Ours<T>.OneByOne(new AutoSolver<T>(easy.Operator), easy);
        (string Work, Problem<T> Problem, double Median, double Slowest)[] families =
        [
            ("Experiment 1 on columns correlated by 0.9, a clear answer", On(Matrices.Correlated(), 30, Problem<T>.PaperNoise), 25, 60),
            ("A clean blur, 200×400", On(Matrices.Blur(), 15, noise: 0), 30, 60),
            ("20 lit pixels from four directions", On(Matrices.Rays(), 20, noise: 0, ones: true), 30, 100),
            ("A seismic wavelet, 200×200, an ambiguous answer", On(Matrices.Wavelet(), 20, noise: 0.014), 100, 200),
        ];
        foreach ((string work, Problem<T> problem, double median, double slowest) in families)
        {
            (double[] seconds, double unit) = Time(problem, yardstick);
            yield return Cost(work, "Median time in easy solves", Statistics.Median(seconds), unit, median);
            yield return Cost(work, $"The slowest of {Signals}", seconds.Max(), unit, slowest);
        }
    }

    private static Problem<T> On(DenseMatrix<double> a, int sparsity, double noise, bool ones = false) =>
        new(Matrices.In<T>(a), sparsity, noise, Signals, ones);

    /// <summary>Each problem counts by its fastest round, and so does the yardstick, which runs between the rounds.</summary>
    private static (double[] Seconds, double Unit) Time(Problem<T> problem, Workload yardstick)
    {
        var solver = new AutoSolver<T>(problem.Operator);
        var s = new T[problem.Columns];
        double[] seconds = [.. Enumerable.Repeat(double.PositiveInfinity, Signals)];
        double unit = double.PositiveInfinity;

        // The race also warms both up.
        _ = new Race("", yardstick, Ours<T>.OneByOne(solver, problem));
        for (int round = 0; round < Rounds; round++)
        {
            unit = Math.Min(unit, Seconds(yardstick.Run) / yardstick.Units);
            for (int i = 0; i < Signals; i++)
            {
                seconds[i] = Math.Min(seconds[i], Seconds(() => solver.Solve(problem.Y(i), s)));
            }
        }

        return (seconds, unit);
    }

    private static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private static Finding Cost(string work, string measure, double seconds, double unit, double most) =>
        new(work, measure, seconds / unit, Figures.Ratio(seconds / unit, seconds, unit), Target.AtMost(most));
}
