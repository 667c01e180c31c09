using CommunityToolkit.HighPerformance;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Engine;

/// <summary>Drives a solver through its code before the first real call.</summary>
internal static class Rehearsal<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Long enough to compile everything, so that a very large problem is not solved in full for nothing.</summary>
    private static readonly TimeSpan LongestSolve = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Non-zero entries per measurement, relative noise, and the power that spreads their sizes: a clean problem, a noisy one, one of
    /// ones, two too dense to recover, a very noisy one, two with faint entries, and one with noise below the rounding of float.
    /// </summary>
    private static readonly (double Density, double Noise, int Power)[] Problems =
        [(0.1, 0, 1), (0.1, 0.03, 1), (0.15, 0, 0), (0.55, 0, 1), (0.7, 0, 1), (0.3, 0.1, 1), (0.15, 0.001, 7), (0.2, 0, 7),
         (0.1, 1e-9, 1)];

    private const int Noisy = 1, TooDense = 4;

    public static void Run(SparseSolver<T> solver, Pool<Workspace<T>> pool, SolverOptions options)
    {
        var y = new Span2D<T>(new T[Problems.Length, solver.Rows]);
        var s = new Span2D<T>(new T[options.ReserveBatches ? Problems.Length : 1, solver.Columns]);
        Workspace<T> workspace = pool.Rent();
        int measurements = workspace.Slots[0].Shape.Measurements;
        for (int problem = 0; problem < y.Height; problem++)
        {
            MakeUp(workspace.Slots[0], problem, s.GetRowSpan(0), y.GetRowSpan(problem));
        }

        Precompiler.CompileFrom(workspace);
        pool.Return(workspace);
        var control = new SolveControl<T> { TimeLimit = LongestSolve, Observer = static _ => { }, IsRehearsal = true };
        if (options.ReserveBatches)
        {
            solver.SolveBatch(y, s, new SolveResult[y.Height], control);
        }

        if (options is AutoOptions { Prior: null or { Form: null } })
        {
            control = control with { Deviation = new T[solver.Columns], Probability = new T[solver.Columns] };
        }

        for (int problem = 0; problem < y.Height; problem++)
        {
            solver.Solve(y.GetRowSpan(problem), s.GetRowSpan(0), control with { TriesEveryStage = problem is Noisy or TooDense });
        }

        SolveOddOnes(solver, y.GetRowSpan(Noisy), s.GetRowSpan(0), control);
        for (int problem = 0; problem <= Noisy && options is AutoOptions or OmpOptions; problem++)
        {
            SolveDamaged(solver, y.GetRowSpan(problem), s.GetRowSpan(0), control, measurements);
        }
    }

    private static void SolveOddOnes(SparseSolver<T> solver, ReadOnlySpan<T> y, Span<T> s, SolveControl<T> control)
    {
        var odd = new T[y.Length];
        using var source = new CancellationTokenSource();
        solver.Solve(y, s, control with { CancellationToken = source.Token, Observer = _ => source.Cancel() });
        solver.Solve(y, s, control with { WarmStart = true });
        solver.Solve(y, s, control with { TimeLimit = TimeSpan.Zero, WarmStart = true });
        solver.Solve(y, s, control with { TimeLimit = TimeSpan.Zero });
        solver.Solve(odd, s, control);
        Scaling<T>.Shift(y, -Real<T>.MaxExponent - 8 - Scaling<T>.Exponent(y), odd);
        solver.Solve(odd, s, control with { Deviation = default, Probability = default });
    }

    /// <summary>It spoils y.</summary>
    private static void SolveDamaged(SparseSolver<T> solver, Span<T> y, Span<T> s, SolveControl<T> control, int measurements)
    {
        T[] weights = [.. Enumerable.Range(0, measurements).Select(row => Real<T>.From(1 + (row % 2)))];
        solver.Solve(new T[y.Length], s, control with { Weights = weights, AllowOutliers = solver is AutoSolver<T> });
        solver.Solve(y, s, control with { Weights = weights });
        if (solver is AutoSolver<T> && Real<T>.ToDouble(Vectors<T>.MaxAbs(y)) is > 0 and <= double.MaxValue and double peak)
        {
            y[0] += Real<T>.From(10 * peak);
            control = control with { Weights = weights, AllowOutliers = true, Outliers = new bool[measurements] };
            solver.Solve(y, s, control);
            solver.Solve(y, s, control with { ClipLevel = peak / 2, TriesEveryStage = true });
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
