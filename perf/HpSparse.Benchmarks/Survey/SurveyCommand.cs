using System.Diagnostics;
using HpSparse.Benchmarks.Report;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Survey;

/// <summary>Runs every solver with its defaults on many kinds of problem, and rewrites the table of docs/solvers.md.</summary>
internal static class SurveyCommand
{
    private const int Signals = 40;

    /// <summary>With more rows, only the first two solvers are run: the paper's methods would give least squares, and slowly.</summary>
    private const int MostRowsForAll = 1000;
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
            $"| Problem | Accuracy as | Set-up | {string.Join(" | ", Solvers.Select(solver => solver.Name))} |",
            $"|---|---|--:|{string.Concat(Solvers.Select(_ => "--:|"))}",
            Row("Gaussian", Matrices.Gaussian, 10, 0),
            Row("Gaussian", Matrices.Gaussian, 60, 0),
            Row("Gaussian", Matrices.Gaussian, 30, Noise),
            Row("Gaussian", Matrices.Gaussian, 30, 0.03),
            Row("Gaussian", Matrices.Gaussian, 90, 0),
            Row("Gaussian", Matrices.Gaussian, 130, 0),
            Row("Entries 0 or 1", Matrices.ZeroOne(), 60, 0),
            Row("Toeplitz", Matrices.Toeplitz(), 60, 0),
            Row("Column lengths over four decades", Matrices.UnevenColumns(), 60, 0),
            Row("Row lengths over four decades", Matrices.UnevenRows(), 60, 0),
            Row("Neighbouring columns correlated by 0.9", Matrices.Correlated(), 60, 0),
            Row("The same", Matrices.Correlated(), 30, Noise),
            Row("Blur 3 samples wide, 200×400", Matrices.Blur(), 15, 0),
            Row("The same", Matrices.Blur(), 15, Noise),
            Row("Ones in 16×16, from sums in four directions", Matrices.Rays(), 20, 0, ones: true),
            Row("Ones through Walsh rows, 48×256", Matrices.Walsh(), 8, 0, ones: true),
            Row("Spikes and Haar wavelets, 128×256", Matrices.SpikesAndWavelets(), 8, 0),
            Row("Denoising, A = I, 200×200", Matrices.Identity(200), 10, Noise),
            Row("Gaussian, 200×200", Matrices.Tall(200), 10, Noise),
            Row("Gaussian, 10,000×200", Matrices.Tall(10_000), 10, Noise),
            Row("Gaussian, 100,000×200", Matrices.Tall(100_000), 10, Noise),
        ];
        ReportCommand.Publish("docs/solvers.md", lines);
    }

    private static string Row(string name, SensingOperator<double> a, int sparsity, double noise, bool ones = false)
    {
        var problem = new Problem<double>(a, sparsity, noise, Signals, ones);
        IEnumerable<string> cells = Solvers.Select((solver, place) =>
            place < 2 || a.Rows <= MostRowsForAll ? Cell(solver.Create(a), problem, noise > 0) : "");
        string setting = noise > 0 ? $"K = {sparsity}, σ = {noise} | median ‖ŝ − s‖²" : $"K = {sparsity} | recovered";
        double setUp = Enumerable.Range(0, 3).Min(_ => Milliseconds(() => Solvers[0].Create(a)));
        return $"| {name}, {setting} | {Format(setUp)} | {string.Join(" | ", cells)} |";
    }

    private static string Cell(SparseSolver<double> solver, Problem<double> problem, bool noisy)
    {
        solver.WarmUp();
        var estimate = new double[problem.Columns];
        double[] errors = new double[Signals], times = new double[Signals];
        for (int i = 0; i < Signals; i++)
        {
            times[i] = Milliseconds(() => solver.Solve(problem.Y(i), estimate));
            errors[i] = estimate.Zip(problem.Signals.Skip(i * problem.Columns), (found, truth) => Math.Pow(found - truth, 2)).Sum();
        }

        string accuracy = noisy ? $"{Statistics.Median(errors):G2}" : $"{100.0 * errors.Count(error => error < 1e-6) / Signals:F0}%";
        return $"{accuracy}, {Format(Statistics.Median(times))}";
    }

    private static double Milliseconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    private static string Format(double milliseconds) => milliseconds < 10 ? $"{milliseconds:G2} ms" : $"{milliseconds:F0} ms";
}
