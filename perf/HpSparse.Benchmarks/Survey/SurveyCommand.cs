using System.Diagnostics;
using HpSparse.Benchmarks.Report;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Survey;

/// <summary>Runs every solver with its defaults on many kinds of problem, and rewrites the table of docs/solvers.md.</summary>
internal static class SurveyCommand
{
    private const int Signals = 40;
    private const double Noise = Problem<double>.PaperNoise;

    private static readonly (string Name, Func<SensingOperator<double>, SparseSolver<double>> Create)[] Solvers =
    [
        ("Default", a => new AutoSolver<double>(a)),
        ("OMP", a => new OmpSolver<double>(a)),
        ("ZAP", a => new ZapSolver<double>(a)),
        ("LMS", a => new LmsSolver<double>(a)),
        ("NLMS", a => new NlmsSolver<double>(a)),
        ("EFWLMS", a => new EfwLmsSolver<double>(a)),
    ];

    public static void Run()
    {
        string[] lines =
        [
            $"| Problem | Accuracy as | {string.Join(" | ", Solvers.Select(solver => solver.Name))} |",
            $"|---|---|{string.Concat(Solvers.Select(_ => "--:|"))}",
            Row("Gaussian", Matrices.Gaussian, 10, 0),
            Row("Gaussian", Matrices.Gaussian, 60, 0),
            Row("Entries 0 or 1", Matrices.ZeroOne(), 60, 0),
            Row("Toeplitz", Matrices.Toeplitz(), 60, 0),
            Row("Column lengths over four decades", Matrices.UnevenColumns(), 60, 0),
            Row("Row lengths over four decades", Matrices.UnevenRows(), 60, 0),
            Row("Neighbouring columns correlated by 0.9", Matrices.Correlated(), 60, 0),
            Row("The same", Matrices.Correlated(), 30, Noise),
            Row("Blur 3 samples wide, 200×400", Matrices.Blur(), 15, 0),
            Row("The same", Matrices.Blur(), 15, Noise),
            "",
            ReportCommand.Machine().Split("; OpenBLAS")[0] + ".",
        ];
        string page = Repository.Find("docs/solvers.md"), table = string.Join('\n', lines);
        Console.WriteLine(table);
        File.WriteAllText(page, ReportCommand.Replace(File.ReadAllText(page), table));
    }

    private static string Row(string name, SensingOperator<double> a, int sparsity, double noise)
    {
        var problem = new Problem<double>(a, sparsity, noise, Signals);
        IEnumerable<string> cells = Solvers.Select(solver => Cell(solver.Create(a), problem, noise > 0));
        string setting = noise > 0 ? $"K = {sparsity}, σ = {noise} | median ‖ŝ − s‖²" : $"K = {sparsity} | recovered";
        return $"| {name}, {setting} | {string.Join(" | ", cells)} |";
    }

    private static string Cell(SparseSolver<double> solver, Problem<double> problem, bool noisy)
    {
        solver.WarmUp();
        var estimate = new double[problem.Columns];
        double[] errors = new double[Signals], times = new double[Signals];
        for (int i = 0; i < Signals; i++)
        {
            long start = Stopwatch.GetTimestamp();
            solver.Solve(problem.Y(i), estimate);
            times[i] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
            errors[i] = estimate.Zip(problem.Signals.Skip(i * problem.Columns), (found, truth) => Math.Pow(found - truth, 2)).Sum();
        }

        string accuracy = noisy ? $"{Statistics.Median(errors):G2}" : $"{100.0 * errors.Count(error => error < 1e-6) / Signals:F0}%";
        double time = Statistics.Median(times);
        return $"{accuracy}, {(time < 10 ? $"{time:G2}" : $"{time:F0}")} ms";
    }
}
