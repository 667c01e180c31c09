using System.Numerics.Tensors;
using HpSparse.Benchmarks.Report;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Survey;

/// <summary>The default solver's error against its time limit, beside the error that it claims.</summary>
internal static class DeadlineTable
{
    private const int Signals = 100;

    private static readonly double[] Milliseconds = [0.01, 0.03, 0.1, 0.3, 1, 3, 10];

    public static IEnumerable<string> Lines() =>
    [
        $"| Time limit, ms | {string.Join(" | ", Milliseconds)} |",
        $"|---|{string.Concat(Milliseconds.Select(_ => "--:|"))}",
        Row("Gaussian", Problem<double>.Experiment1(Signals)),
        Row("Correlated", new(Matrices.Correlated(), 30, Problem<double>.PaperNoise, Signals)),
        Row("Blur", new(Matrices.Blur(), 15, Problem<double>.PaperNoise, Signals)),
    ];

    private static string Row(string name, Problem<double> problem)
    {
        var solver = new AutoSolver<double>(problem.Operator);

        // The race lets tiered compilation finish.
        _ = new Race(name, Ours<double>.OneByOne(solver, problem));
        solver.WarmUp();
        return $"| {name} | {string.Join(" | ", Milliseconds.Select(limit => Cell(solver, problem, TimeSpan.FromMilliseconds(limit))))} |";
    }

    private static string Cell(AutoSolver<double> solver, Problem<double> problem, TimeSpan limit)
    {
        double[] estimate = new double[problem.Columns], errors = new double[Signals], claims = new double[Signals];
        for (int i = 0; i < Signals; i++)
        {
            claims[i] = solver.Solve(problem.Y(i), estimate, new() { TimeLimit = limit }).EstimatedError ?? double.NaN;
            errors[i] = TensorPrimitives.Distance(estimate, problem.Signals.AsSpan(i * estimate.Length, estimate.Length));
        }

        return $"{Statistics.Median(errors):G2} ({Statistics.Median(claims):G2})";
    }
}
