using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class SharingTestsInSingle : SharingTests<float>;

public sealed class SharingTestsInDouble : SharingTests<double>;

/// <summary>A result depends on its own call alone: not on earlier calls, other threads or a warm-up.</summary>
public abstract class SharingTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly double[][] Ys =
        [.. Enumerable.Range(0, 8).Select(
            seed => new Problem<T>(Problem<T>.Easy().A, seed == 7 ? 35 : 2 + seed, seed % 2 * 0.003, seed).Y)];

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public async Task Many_threads_get_the_bits_of_one(Method method)
    {
        SparseSolver<T> solver = Problem<T>.Easy().Prepare(Brief(method) with { Concurrency = 2 });
        Answer[] expected = Array.ConvertAll(Ys, y => solver.Run(y));

        // Every thread is inside a solve before any goes on, which is more than the solver reserved memory for.
        using var inside = new Barrier(Ys.Length);
        Answer[] found = await Task.WhenAll(
            Ys.Select(y => Task.Factory.StartNew(() => solver.Run(y, new() { Observer = Meet }), TaskCreationOptions.LongRunning)));

        Assert.Equal(expected, found);

        void Meet(IterationInfo<T> info) => Assert.True(info.Iteration > 1 || inside.SignalAndWait(TimeSpan.FromMinutes(1)));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Earlier_calls_leave_no_trace(Method method)
    {
        foreach (double[][] a in new[] { Problem<T>.Easy().A, Planted.Blur(43, 101, 2), Planted.Gaussian(43, 17) })
        {
            double[][] ys = [.. new[] { 0, 0.003 }.Select(noise => new Problem<T>(a, 4, noise).Y)];
            LeavesNoTrace(() => (Brief(method) with { Concurrency = 1 }).For(a.ToDense<T>()), ys);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    public void Earlier_calls_leave_no_trace_without_a_matrix(Method method)
    {
        SensingOperator<T> a = method is Method.Omp ? LargeOperators.Orthonormal<T>() : LargeOperators.Sparse<T>();

        LeavesNoTrace(
            () => (method.Refitting() with { Concurrency = 1, MaxIterations = 8 }).For(a), [a.Measure(Planted.Signal(a.Columns, 6))]);
    }

    [Theory]
    [MemberData(nameof(Methods.OfThePaper), MemberType = typeof(Methods))]
    public void An_overflow_leaves_no_trace(Method method)
    {
        // A fixed κ is harmless to a signal of unit length, and overflows beside a tiny one.
        SparseSolver<T> solver =
            Problem<T>.Easy().Prepare((AttractionOptions)Brief(method) with { Alpha = 10, Kappa = 1e-4, Concurrency = 1 });
        double[] tiny = Ys[0].Times(typeof(T) == typeof(float) ? 1e-42 : 1e-312);
        Answer single = solver.Run(Ys[0]), batched = solver.RunBatch(Ys[..1])[0];

        Assert.Equal(SolveStatus.Diverged, solver.Run(tiny).Status);
        Assert.Equal(single, solver.Run(Ys[0]));
        Assert.Equal(batched, solver.RunBatch([tiny, Ys[0], tiny])[1]);
        Assert.Equal(batched, solver.RunBatch(Ys[..1])[0]);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void What_an_observer_throws_on_a_worker_reaches_the_caller(Method method)
    {
        using var workers = new WorkerPool(3);
        SparseSolver<T> solver = Problem<T>.Easy().Prepare(Brief(method) with { Workers = workers });
        Answer[] expected = solver.RunBatch(Ys);

        Assert.Throws<TimeoutException>(() => solver.RunBatch(Ys, new() { Observer = _ => throw new TimeoutException() }));
        Assert.Equal(expected, solver.RunBatch(Ys));
    }

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Zap)]
    public void A_solve_shared_among_workers_repeats_its_bits_even_without_them(Method method)
    {
        var problem = new Problem<T>(Planted.Gaussian(131, 1009), 9);
        using var workers = new WorkerPool(3);
        SparseSolver<T> solver = problem.Prepare(method.Defaults() with { Workers = workers });

        Answer answer = solver.Run(problem.Y);

        answer.IsNear(problem.Signal, 1e-3);
        Assert.Equal(answer, solver.Run(problem.Y));
        workers.Dispose();
        Assert.Equal(answer, solver.Run(problem.Y));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Warming_up_takes_any_matrix_and_changes_no_result(Method method)
    {
        double[][][] matrices = [Problem<T>.Easy().A, Planted.Gaussian(1, 1), Planted.Gaussian(9, 2), [new double[5]]];
        foreach (SensingOperator<T> a in matrices.Select(Planted.ToDense<T>).Append(SensingOperator.Dct<T>(19, 67, seed: 1)))
        {
            double[] y = new Random(1).Gaussians(a.Rows);
            SparseSolver<T> solver = (Brief(method) with { ReserveBatches = true }).For(a);
            Answer before = solver.Run(y);

            solver.WarmUp();

            Assert.Equal(before, solver.Run(y));
        }
    }

    private static SolverOptions Brief(Method method) => method.Refitting() with { MaxIterations = method is Method.Auto ? null : 500 };

    private static void LeavesNoTrace(Func<SparseSolver<T>> create, double[][] ys)
    {
        SparseSolver<T> used = create();
        double[] junk = new Random(1).Gaussians(used.Rows, 1e9), start = new Random(2).Gaussians(used.Columns, 1e12);
        foreach (double[] y in ys)
        {
            SparseSolver<T> fresh = create();
            used.Run(junk, start: start);
            used.RunBatch([junk, y]);
            Record.Exception(() => used.Run(junk, new() { Observer = _ => throw new TimeoutException() }));

            Assert.Equal(fresh.Run(y), used.Run(y));
            Assert.Equal(fresh.RunBatch([y]), used.RunBatch([y]));
        }
    }
}
