using HpSparse.Tests.Support;
using HpSparse.Threading;

namespace HpSparse.Tests.Solvers;

public sealed class AllocationTestsInSingle : AllocationTests<float>;

public sealed class AllocationTestsInDouble : AllocationTests<double>;

/// <summary>No path allocates: not on a new solver's first call, and not right after a full collection.</summary>
[Collection(nameof(Alone))]
public abstract class AllocationTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_dense_solve_allocates_nothing(Method method)
    {
        double[][] easy = Problem<T>.Easy().A;

        // Exact, noisy, beyond recovery, near twins with and without noise, steep, tall, and dependent rows.
        Problem<T>[] problems =
        [
            new(easy, 5), new(easy, 5, noise: 0.01), new(easy, 35), new(Planted.Blur(43, 101, 2), 4),
            new(Planted.Blur(43, 101, 2), 4, noise: 0.01),
            new(Planted.Conditioned(43, 101, 1e4), 9, noise: 1e-4), new(Planted.Gaussian(43, 17), 3, noise: 0.01),
            new([.. easy, .. easy], 5),

            // Tied values, with and without a rival; a dense regression.
            new(Structured.Rays(8), Structured.Ones(64, 8, seed: 1)),
            new(Structured.Rays(8, directions: 2), Structured.Ones(64, 2, seed: 1)),
            new(Planted.Gaussian(43, 17), 17, noise: 0.01),
        ];
        SolverOptions[] options = method switch
        {
            Method.Auto =>
                [new AutoOptions(), new AutoOptions { Intercept = true }, new AutoOptions { Sparsity = 4, Noise = 0.01, Tolerance = 1e-3 }],
            Method.Omp =>
                [new OmpOptions(), new OmpOptions { Intercept = true }, new OmpOptions { Sparsity = 4, Noise = 0.01, GramBudgetBytes = 0 }],
            _ => [.. Enum.GetValues<Attractor>().Select(
                g => (AttractionOptions)method.Defaults() with { Attractor = g, Refit = g == default, MaxIterations = 2000 })],
        };

        AllocatesNothing(
            null, () => [.. problems.SelectMany(problem => options.Select(option => Single(problem.Prepare(option), problem.Y)))]);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Complex_data_and_priors_allocate_nothing(Method method)
    {
        SensingOperator<T>[] real = [Planted.Gaussian(43, 101).ToDense<T>(), Planted.Blur(43, 101, 2).ToDense<T>()];
        SensingOperator<T>[] complex =
            [ComplexOperator.FromReal(real[0]), ComplexOperator.Fourier<T>(101, [.. Enumerable.Range(0, 43)])];
        SignalPrior[] priors = method != Method.Auto ? [] :
        [
            new() { NonNegative = true }, new() { JointSignals = 3 },
            new() { Groups = [.. Enumerable.Range(0, 101).Select(unknown => unknown / 3)], NonNegative = true },
        ];

        AllocatesNothing(null, () =>
        [
            .. complex.SelectMany(a => Calls(a, method.Refitting() with { MaxIterations = method == Method.Auto ? null : 2000 })),
            .. real.SelectMany(a => priors.SelectMany(prior => Calls(a, new AutoOptions { Prior = prior, Intercept = true }))),
        ]);

        static Action[] Calls(SensingOperator<T> a, SolverOptions options)
        {
            SparseSolver<T> solver = options.For(a);
            double[] clean = [.. Planted.Signal(solver.Columns, 4).Select(Math.Abs).Chunk(a.Columns).SelectMany(s => a.Measure(s))];
            return [Single(solver, clean), Single(solver, new Random(1).Gaussians(solver.Rows))];
        }
    }

    [Fact]
    public void Pictures_and_recordings_allocate_nothing()
    {
        var picture = new AutoOptions { Prior = new() { Form = SignalForm.Picture(33, 33) } };
        bool[] mask = Pictures.Mask(33 * 33, 0.4);
        SensingOperator<T>[] operators =
        [
            SensingOperator.Dct<T>(300, mask.Length, seed: 1), Pictures.Views<T>(33, 6),
            ComplexOperator.KSpace<T>(new(mask, 33, 33), new Random(1).Gaussians(4 * mask.Length).To<T>()),
        ];

        AllocatesNothing(null, () =>
        [
            .. operators.Select(a => Single(picture.For(a), a.Measure(Pictures.Scene(33, a.Columns / 33)), new() { WarmStart = true })),
            Fill(SignalForm.Recording(mask.Length)),
            Fill(SignalForm.Tones(mask.Length)),
        ]);

        Action Fill(SignalForm form)
        {
            var filler = new GapFiller<T>(form, mask);
            T[] signal = Pictures.Tones(mask.Length).To<T>();
            return () => filler.Fill(signal);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Controls_and_failures_allocate_nothing(Method method)
    {
        var problem = Problem<T>.Easy();
        var copy = new T[101];
        using var source = new CancellationTokenSource();
        SolveControl<T>[] controls =
        [
            new() { WarmStart = true }, new() { Observer = info => info.CopyEstimateTo(copy) }, new() { TimeLimit = TimeSpan.Zero },
            new() { TimeLimit = TimeSpan.FromHours(1), CancellationToken = source.Token },
            new() { WarmStart = true, CancellationToken = new(canceled: true) },
        ];
        SolverOptions wild = method.Defaults() is LmsFamilyOptions rows ? rows with { Mu = 50 } : method.Defaults();

        AllocatesNothing(null, () =>
        [
            .. controls.Select(control => Single(problem.Prepare(method.Defaults()), problem.Y, control)),
            .. new[] { 0, double.NaN, 1, 1e-40 }.Select(factor => Single(problem.Prepare(wild), problem.Y.Times(factor))),
        ]);
    }

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    public void A_matrix_free_solve_allocates_nothing(Method method)
    {
        // The uneven rows of the second make the default solver's messages overshoot.
        SensingOperator<T>[] operators = [LargeOperators.Orthonormal<T>(), LargeOperators.Sparse<T>((row, _) => row % 100 == 0 ? 20 : 1)];
        double[] signal = Planted.Signal(LargeOperators.Columns, 6), ones = Structured.Ones(LargeOperators.Columns, 6, seed: 1);

        AllocatesNothing(null, () => [.. operators.SelectMany(a =>
        {
            SolverOptions options = method is Method.Auto
                ? new AutoOptions { Tolerance = 0.1 }
                : method.Refitting() with { MaxIterations = 20 };
            SparseSolver<T> solver = options.For(a);
            return new[] { Single(solver, a.Measure(signal)), Single(solver, a.Measure(ones)),
                Single(solver, a.Measure(signal, noise: 1e-3)) };
        })]);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_batch_allocates_nothing_on_any_thread(Method method)
    {
        using var workers = new WorkerPool(3);
        SolverOptions options =
            method.Refitting() with { ReserveBatches = true, Concurrency = 1, MaxIterations = method is Method.Auto ? null : 100 };

        AllocatesNothing(workers,
            () => [Batch(Problem<T>.Easy().Prepare(options)), Batch(Problem<T>.Easy().Prepare(options with { Workers = workers }))]);
    }

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Zap)]
    public void A_solve_shared_among_workers_allocates_nothing_on_any_thread(Method method)
    {
        using var workers = new WorkerPool(3);
        var problem = new Problem<T>(Planted.Gaussian(131, 1009), 9);
        SolverOptions brief = method.Defaults() with { Workers = workers, MaxIterations = 3, Concurrency = 1 };
        SensingOperator<T>[] large =
        [
            SensingOperator.Dct<T>(999, 1 << 17, seed: 1).Compose(Basis.Db4<T>(256, 512)),
            SensingOperator.Hadamard<T>(999,
                1 << 16, seed: 1).Compose(Basis.Dct<T>(256, 256)), SensingOperator.Gaussian<T>(64, 1 << 14, seed: 1),
        ];
        AllocatesNothing(workers, () => [.. large.Select(a => Single(brief.For(a), a.Measure(Planted.Signal(a.Columns, 5))))]);

        AllocatesNothing(
            workers, () => [Single(problem.Prepare(method.Defaults() with { Workers = workers, MaxIterations = 30 }), problem.Y)]);
    }

    [Fact]
    public void Damaged_measurements_allocate_nothing()
    {
        Problem<T>[] problems =
        [
            Problem<T>.Easy(), new(Planted.Blur(43, 101, 2), 4), new(Planted.Gaussian(43, 17), 3), new(Planted.Gaussian(43, 17), 17),
            new(Structured.Rays(8), Structured.Ones(64, 8, seed: 1)),
        ];
        (SolverOptions Options, Harm Harm)[] calls =
            [(new AutoOptions(), Harm.All), (new AutoOptions { Intercept = true }, Harm.All), (new OmpOptions(), Harm.Lost | Harm.Uneven)];

        AllocatesNothing(null, () =>
        [
            .. from problem in problems
               from call in calls
               from noise in (double[])[0, 0.02]
               let y = new Damaged<T>(problem.Y, noise, call.Harm)
               select Single(problem.Prepare(call.Options), y.Y, y.Control),
        ]);
    }

    private static Action Single(SparseSolver<T> solver, double[] measurements, SolveControl<T> control = default)
    {
        T[] y = measurements.To<T>(), s = new Random(1).Gaussians(solver.Columns, 0.01).To<T>();
        return () => solver.Solve(y, s, control);
    }

    private static Action Batch(SparseSolver<T> solver)
    {
        var results = new SolveResult[70];
        T[] y = [.. Enumerable.Range(0, 7).SelectMany(seed => Problem<T>.Easy(seed % 2 * 0.01, seed).Y.To<T>())], s = new T[70 * 101];
        y = [.. Enumerable.Repeat(y, 10).SelectMany(seven => seven)];
        return () => solver.SolveBatch(new(y, 70, 43), new(s, 70, 101), results);
    }

    /// <summary>One set of solvers has the code compiled, and a second set is measured from its first call.</summary>
    private static void AllocatesNothing(WorkerPool? workers, Func<Action[]> prepare)
    {
        Array.ForEach(prepare(), call => call());
        Action[] calls = prepare();
        long[] before = new long[workers?.Threads ?? 1], after = new long[before.Length];
        WorkerPool.Run(workers, new ReadCounters(before));
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        GC.WaitForPendingFinalizers();
        Assert.All(calls, call =>
        {
            WorkerPool.Run(workers, new ReadCounters(before));
            call();
            WorkerPool.Run(workers, new ReadCounters(after));
            Assert.Equal(before, after);
        });
    }

    private readonly struct ReadCounters(long[] bytes) : IJob
    {
        public void Run(int part, int parts) => bytes[part] = GC.GetAllocatedBytesForCurrentThread();
    }
}
