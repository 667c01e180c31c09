using HpSparse.Benchmarks.Peers;
using HpSparse.Benchmarks.Survey;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>Noisy regressions on correlated columns, each with an intercept and a set-up of its own.</summary>
internal static class Regressions<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const string PeerName = "scikit-learn's `LassoCV`";

    /// <summary>The noise has a third of the signal's power in a row of these matrices.</summary>
    private const double Noise = 0.04;

    public static IEnumerable<Finding> Measure() => [.. Measure(442, 64), .. Measure(120, 200)];

    private static Finding[] Measure(int rows, int columns)
    {
        var problem = new Problem<T>(Matrices.In<T>(Matrices.Correlated(rows, columns)), sparsity: 8, Noise, count: 12);
        var estimates = new T[problem.Signals.Length];
        using var python = new PythonPeer("lasso.py", new()
        {
            ["settings"] = [rows],
            ["matrix"] = [.. problem.Entries().SelectMany(row => Workload.Widen<T>(row))],
            ["measurements"] = Workload.Widen<T>(problem.Measurements),
        });
        Workload? peer = python.Method<double>("fit", problem.Count);
        var ours = new Workload(Run, problem.Count, () => Workload.Widen<T>(estimates));
        string work = $"A regression of {problem.Size}, with set-up";
        return [new Race(work, ours, peer).SpeedUp(PeerName, ours, peer, Target.AtLeast(10)), problem.Accuracy(work, PeerName, ours, peer)];

        void Run()
        {
            for (int i = 0; i < problem.Count; i++)
            {
                AutoSolver.SolveOnce<T>(problem.Operator, problem.Y(i), estimates.AsSpan(i * columns, columns), new() { Intercept = true });
            }
        }
    }
}
