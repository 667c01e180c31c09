using CommunityToolkit.HighPerformance;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Engine;

/// <summary>Drives a solver through its code before the first real call.</summary>
internal static class Rehearsal<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Long enough to compile everything, so that a very large problem is not solved in full for nothing.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Non-zero entries per measurement, relative noise, and the power that spreads their sizes: a clean problem, two too dense
    /// to recover, two noisy ones, a nearly clean one, and one with faint entries.
    /// </summary>
    private static readonly (double Density, double Noise, int Power)[] Problems =
        [(0.1, 0, 1), (0.55, 0, 1), (0.7, 0, 1), (0.1, 0.03, 1), (0.3, 0.1, 1), (0.1, 0.001, 1), (0.15, 0.001, 7)];

    public static void Run(SparseSolver<T> solver, Pool<Workspace<T>> pool, bool batches)
    {
        var y = new Span2D<T>(new T[Problems.Length, solver.Rows]);
        var s = new Span2D<T>(new T[batches ? Problems.Length : 1, solver.Columns]);
        Workspace<T> workspace = pool.Rent();
        for (int problem = 0; problem < y.Height; problem++)
        {
            MakeUp(workspace.Slots[0], problem, s.GetRowSpan(0), y.GetRowSpan(problem));
        }

        pool.Return(workspace);
        var control = new SolveControl<T> { TimeLimit = Patience, Observer = static _ => { }, IsRehearsal = true };
        if (batches)
        {
            solver.SolveBatch(y, s, new SolveResult[y.Height], control);
        }

        solver.Solve(y.GetRowSpan(0), s.GetRowSpan(0), control);
        solver.Solve(y.GetRowSpan(0), s.GetRowSpan(0), control with { WarmStart = true });
        for (int problem = 1; problem < y.Height; problem++)
        {
            solver.Solve(y.GetRowSpan(problem), s.GetRowSpan(0), control);
        }
    }

    private static void MakeUp(Recovery<T> recovery, int problem, Span<T> s, Span<T> y)
    {
        var random = new Random(problem);
        s.Clear();
        for (int i = 0; i <= Problems[problem].Density * y.Length; i++)
        {
            s[random.Next(s.Length)] = Real<T>.From(Math.Pow(random.NextDouble(), Problems[problem].Power));
        }

        recovery.Simulate(s, y);
        double noise = Problems[problem].Noise * Scaling<T>.Norm(y) / Math.Sqrt(y.Length);
        Vectors<T>.Axpy(Real<T>.From(noise), Probes<T>.Signs(y.Length, problem), y);
    }
}
