using CommunityToolkit.HighPerformance;

namespace HpSparse.Benchmarks.Workloads;

/// <summary>HpSparse's side of each comparison. It uses the public API alone, so the gate can run it on an older library.</summary>
internal static class Ours<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Timed per iteration of one signal. Several signals are solved as a batch.</summary>
    public static Workload Zap(Problem<T> problem, int iterations, WorkerPool? workers = null)
    {
        var options =
            new ZapOptions { Alpha = Paper.Alpha, Kappa = Paper.ZapKappa, Tolerance = 0, MaxIterations = iterations, Workers = workers };
        return Fixed(new ZapSolver<T>(problem.Operator, options), problem, iterations, units: iterations);
    }

    /// <summary>Timed per pass over the rows.</summary>
    public static Workload Lms(Problem<T> problem, int passes)
    {
        var options = new LmsOptions
        {
            Alpha = Paper.Alpha,
            Kappa = Paper.LmsKappa(problem.Rows),
            Mu = Paper.Mu,
            Tolerance = 0,
            MaxIterations = passes * problem.Rows
        };
        return Fixed(new LmsSolver<T>(problem.Operator, options), problem, passes * problem.Rows, units: passes);
    }

    /// <inheritdoc cref="Lms"/>
    public static Workload EfwLms(Problem<T> problem, int passes)
    {
        var options = new EfwLmsOptions
        {
            Alpha = Paper.Alpha,
            Kappa = Paper.LmsKappa(problem.Rows),
            Mu = Paper.Mu,
            Window = Paper.Window,
            Forgetting = Paper.Forgetting,
            Tolerance = 0,
            MaxIterations = passes * problem.Rows,
        };
        return Fixed(new EfwLmsSolver<T>(problem.Operator, options), problem, passes * problem.Rows, units: passes);
    }

    /// <summary>Whole solves, one call for each signal. Timed per signal.</summary>
    public static Workload OneByOne(SparseSolver<T> solver, Problem<T> problem, SolveResult[]? results = null)
    {
        var estimates = new T[problem.Signals.Length];
        results ??= new SolveResult[problem.Count];
        return new Workload(Run, problem.Count, () => Workload.Widen<T>(estimates));

        void Run()
        {
            for (int i = 0; i < problem.Count; i++)
            {
                results[i] = solver.Solve(problem.Y(i), estimates.AsSpan(i * problem.Columns, problem.Columns), problem.Controls[i]);
            }
        }
    }

    /// <summary>Whole solves that each take the matrix to be new. Timed per signal.</summary>
    public static Workload Once(Problem<T> problem)
    {
        var estimates = new T[problem.Signals.Length];
        return new Workload(Run, problem.Count, () => Workload.Widen<T>(estimates));

        void Run()
        {
            for (int i = 0; i < problem.Count; i++)
            {
                AutoSolver.SolveOnce<T>(problem.Operator, problem.Y(i), estimates.AsSpan(i * problem.Columns, problem.Columns));
            }
        }
    }

    /// <summary>Whole solves, all in one call. Timed per signal.</summary>
    public static Workload Batch(SparseSolver<T> solver, Problem<T> problem, SolveResult[]? results = null)
    {
        var estimates = new T[problem.Signals.Length];
        results ??= new SolveResult[problem.Count];
        return new Workload(Run, problem.Count, () => Workload.Widen<T>(estimates));

        void Run() => solver.SolveBatch(
            new ReadOnlySpan2D<T>(problem.Measurements, problem.Count, problem.Rows),
                new Span2D<T>(estimates, problem.Count, problem.Columns), results);
    }

    /// <summary>The answer is A⁺y.</summary>
    public static Workload ZapSetUp(Problem<T> problem) =>
        SetUp(problem, () => new ZapSolver<T>(problem.Operator, new() { Concurrency = 1, MaxIterations = 0 }),
            estimate => Workload.Widen<T>(estimate));

    /// <summary>The answer is the measurements of the estimate.</summary>
    public static Workload AutoSetUp(Problem<T> problem) =>
        SetUp(problem, () => new AutoSolver<T>(problem.Operator, new() { Concurrency = 1 }), estimate => problem.Measure(estimate));

    /// <summary>The l0-NLMS filter, one call for each sample. Timed per sample; the answer is the error signal.</summary>
    public static Workload Filter(Echo<T> echo, NlmsFilterOptions? options = null)
    {
        var filter = new NlmsFilter<T>(Echo<T>.Taps, options);
        var errors = new T[echo.Input.Length];
        return new Workload(Run, errors.Length, () => Workload.Widen<T>(errors));

        void Run()
        {
            filter.Reset();
            for (int i = 0; i < errors.Length; i++)
            {
                errors[i] = filter.Process(echo.Input[i], echo.Desired[i]);
            }
        }
    }

    private static Workload Fixed(SparseSolver<T> solver, Problem<T> problem, int iterations, int units)
    {
        var results = new SolveResult[problem.Count];
        Workload solve = problem.Count == 1 ? OneByOne(solver, problem, results) : Batch(solver, problem, results);
        return new Workload(Run, units * problem.Count, solve.LastAnswer);

        void Run()
        {
            solve.Run();
            foreach (SolveResult result in results)
            {
                // A solve that ended early would pass for a fast one.
                if (result.Iterations != iterations)
                {
                    throw new InvalidOperationException(
                        $"A solve ended as {result.Status} after {result.Iterations} of {iterations} iterations.");
                }
            }
        }
    }

    private static Workload SetUp(Problem<T> problem, Func<SparseSolver<T>> create, Func<T[], double[]> answer)
    {
        SparseSolver<T>? solver = null;
        return new Workload(() => solver = create(), units: 1, Solve);

        double[] Solve()
        {
            var estimate = new T[problem.Columns];
            solver!.Solve(problem.Y(), estimate);
            return answer(estimate);
        }
    }
}
