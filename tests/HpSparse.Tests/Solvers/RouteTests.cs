using HpSparse.Reference;
using HpSparse.Solvers.Auto;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Posterior;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

/// <summary>What each stage of the default solver is for, and that an easy problem pays for none of them.</summary>
public sealed class RouteTests
{
    [Fact]
    public void The_lasso_finds_many_values_of_either_one_sign_through_Walsh_rows()
    {
        double[][] a = Structured.Walsh(48, 256);
        var solver = new AutoSolver<double>(a.ToDense<double>());
        double[][] signals = [.. Enumerable.Range(0, 30).Select(seed => Structured.Ones(256, 12, seed).Times(seed % 2 == 0 ? 1 : -1))];

        Assert.InRange(signals.Count(s => solver.Run(Plain.Multiply(a, s)).Error(s) < 1e-9), 20, 30);
    }

    [Fact]
    public void Least_squares_shows_a_support_that_holds_most_of_the_columns()
    {
        double[] signal = Array.ConvertAll(Planted.Signal(80, 60), value => value + Math.Sign(value));
        var problem = new Problem<double>(Planted.Gaussian(100, 80), signal);

        problem.Solve(new AutoOptions()).IsExactly<double>(problem.Signal, roundings: 1000);
    }

    [Theory]
    [InlineData(40, 30)]
    [InlineData(12, 8)]
    public void Entries_that_are_all_there_are_not_taken_for_noise(int rows, int columns)
    {
        double[][] a = Planted.Gaussian(rows, columns);
        var solver = new AutoSolver<double>(a.ToDense<double>());

        Assert.All(Enumerable.Range(0, 20), seed =>
        {
            double[] signal = [.. new Random(seed).Gaussians(columns).Select(value => Math.CopySign(1, value) + (value / 4))];
            solver.Run(new Problem<double>(a, signal, noise: 0.01, seed).Y).IsNear(signal, 0.05);
        });
    }

    [Fact]
    public void A_walk_that_starts_from_a_fit_to_noise_does_not_stay_there()
    {
        DenseMatrix<double> a = Structured.Chain(52, 1000).ToDense<double>();
        var plan = AutoPlan<double>.Of(a, new AutoOptions());
        var overfitter = new AutoSolver<double>(a, new() { Sparsity = 14 });
        AutoRecovery<double> slot = plan.CreateSlots(alone: true)();
        var posterior = new PosteriorEstimator<double>(plan, new(plan.Sampler!), new Course<double>(plan).Refitter);

        Assert.All(Enumerable.Range(0, 30), seed =>
        {
            double[] noise = [.. new Random(seed).Gaussians(52)];
            slot.Begin(0, noise, new double[1000], default, default);
            posterior.Load(slot);
            posterior.TrySample(slot, overfitter.Run(noise).Estimate);
            Assert.InRange(posterior.Conclude(slot).Support!.Value, 0, 3);
        });
    }

    [Fact]
    public void The_likely_entries_of_a_crowded_blur_are_certified_if_they_fit()
    {
        double[][] a = Planted.Blur(100, 200, 3);
        var solver = new AutoSolver<double>(a.ToDense<double>());
        double[][] signals = [.. Enumerable.Range(0, 30).Select(seed => Array.ConvertAll(Planted.Signal(200, 35, seed), Math.Abs))];

        Answer[] recovered = [.. signals.Select(s => (Answer: solver.Run(Plain.Multiply(a, s)), Signal: s))
            .Where(pair => pair.Answer.Error(pair.Signal) < 1e-9).Select(pair => pair.Answer)];

        Assert.InRange(recovered.Length, 24, 30);
        Assert.All(recovered, answer => Assert.Equal(SolveStatus.Exact, answer.Result.Status));
    }

    [Fact]
    [Trait("Length", "Long")]
    public void A_known_sign_does_not_trap_the_walk_among_the_neighbours_of_a_star()
    {
        const int Frame = 50, Side = Frame + 8;
        double[] spot = [.. Enumerable.Range(0, 81).Select(i => Math.Exp(-(Math.Pow((i / 9) - 4, 2) + Math.Pow((i % 9) - 4, 2)) / 4.5))];
        SensingOperator<double> a = SensingOperator.Convolution<double>(Side, Side, new(spot, 9, 9));
        var solver = new AutoSolver<double>(a, new() { Prior = new() { NonNegative = true } });

        Assert.All(Enumerable.Range(0, 3), seed =>
        {
            var random = new Random(seed);
            var sky = new double[Side * Side];
            for (int star = 0; star < 35; star++)
            {
                sky[((4 + random.Next(Frame)) * Side) + 4 + random.Next(Frame)] = 1 + (3 * random.NextDouble());
            }

            solver.Run(a.Measure(sky, noise: 0.02)).IsNear(sky, 0.03);
        });
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Twins_that_a_tall_matrix_tells_apart_all_start_the_walk()
    {
        // The monomials up to the third degree along a path of Lorenz's system, as in the search for an equation of motion.
        (double X, double Y, double Z)[] path = new (double, double, double)[400];
        (double x, double y, double z) = (1, 2, 20);
        for (int step = 0; step < 10 * path.Length; step++)
        {
            path[step / 10] = (x, y, z) = (x + (0.02 * (y - x)), y + (0.002 * ((x * (28 - z)) - y)), z + (0.002 * ((x * y) - (2.7 * z))));
        }

        int[] degrees = [.. Enumerable.Range(0, 64).Where(code => (code / 16) + (code / 4 % 4) + (code % 4) <= 3)];
        double[][] raw = Plain.Build(path.Length, degrees.Length, (i, j) =>
            Math.Pow(path[i].X, degrees[j] / 16) * Math.Pow(path[i].Y, degrees[j] / 4 % 4) * Math.Pow(path[i].Z, degrees[j] % 4));
        double[] lengths = [.. degrees.Select((_, j) => Math.Sqrt(raw.Sum(row => row[j] * row[j])))];
        double[][] monomials = raw.Scaled((_, j) => 1 / lengths[j]);
        var solver = new AutoSolver<double>(monomials.ToDense<double>());

        int right = Enumerable.Range(0, 600).Count(seed =>
        {
            var problem = new Problem<double>(monomials, 3, noise: 5e-4, seed);
            return solver.Run(problem.Y).Error(problem.Signal) < 0.01;
        });

        Assert.InRange(right, 597, 600);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Faint_entries_do_not_pass_for_noise_where_most_rows_are_lost()
    {
        DenseMatrix<double> a = SensingOperator.Gaussian<double>(400, 1000, seed: 1);
        var solver = new AutoSolver<double>(a);
        double[] weights = [.. Enumerable.Range(0, 400).Select(row => row < 120 ? 1.0 : 0)];

        int found = Enumerable.Range(0, 100).Count(seed =>
        {
            double[] signal = [.. Planted.Signal(1000, 30, seed).Select((value, i) => i % 4 == 0 ? value : 0.003 * value)];
            return solver.Run(a.Measure(signal), new() { Weights = weights }).Error(signal) < 1e-7;
        });

        Assert.InRange(found, 84, 100);
    }

    [Fact]
    public void The_sampler_fetches_no_columns_for_a_support_that_it_could_not_hold()
    {
        int products = 0;
        var a = new UserOperator<double>(SensingOperator.Dct<double>(4000, 4096, seed: 1))
        {
            ClaimsOrthonormalRows = true,
            AfterApply = _ => products++,
        };
        var solver = new AutoSolver<double>(a);
        double[] signal = Planted.Signal(4096, 500), y = a.Measure(signal, noise: 1e-3);
        products = 0;

        solver.Run(y).IsNear(signal, 0.05);

        Assert.InRange(products, 1, 200);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Zap_finds_supports_that_are_too_large_for_the_sampler()
    {
        SparseMatrix<double> a = LargeOperators.Sparse<double>(rows: 1200, columns: 4800);
        var solver = new AutoSolver<double>(a);
        double[][] signals = [.. Enumerable.Range(1, 3).Select(seed => Planted.Signal(4800, 380, seed))];

        Assert.All(signals, s => solver.Run(a.Measure(s)).IsExactly<double>(s, roundings: 1000));
        Assert.All(signals, s => solver.Run(a.Measure(s, noise: 1e-3)).IsNear(s, 0.05));
    }

    [Fact]
    public void A_basis_that_is_seen_unevenly_gives_a_sparse_signal_its_fit_and_a_compressible_one_the_shrinkage()
    {
        // The 120 lowest frequencies, and every fortieth of the others.
        double[][] lowFirst = Plain.Build(142, 1024, (i, j) => Math.Cos(Math.PI * (j + 0.5) * Math.Max(i, 40 * (i - 117)) / 1024) / 22);
        SensingOperator<double> a = lowFirst.ToDense<double>().Compose(Basis.Haar<double>(1024));
        double[] signal = [.. Enumerable.Range(0, 1024).Select(i => i is 9 or 17 or 20 or 28 or 45 ? 1.0 : 0)];
        double[] compressible = [.. new Random(1).Gaussians(1024).Select((value, i) => value / (i + 1))];
        var solver = new AutoSolver<double>(a);

        solver.Run(a.Measure(signal, noise: 1e-3)).IsNear(signal, 0.005);
        Answer shrunk = solver.Run(a.Measure(compressible, noise: 1e-3));

        Assert.Null(shrunk.Result.SupportSize);
        shrunk.IsNear(compressible, 0.15);
    }

    [Theory]
    [InlineData(200, 50, 0, 1)]
    [InlineData(300, 100, 0.01, 1)]
    [InlineData(60, 60, 0, 3)]
    public void A_true_prior_does_no_harm_where_the_measurements_fix_the_signal(int rows, int columns, double noise, int signals)
    {
        double[][] a = Planted.Gaussian(rows, columns);
        var random = new Random(1);
        double[] s = [.. Enumerable.Range(0, columns).Select(j => j < 0.9 * columns ? 1 + random.NextDouble() : 0)];
        var problem = new Problem<double>(a, s, noise);
        var prior = new SignalPrior { NonNegative = signals == 1, JointSignals = signals };

        Answer answer = problem.Prepare(new AutoOptions { Prior = prior }).Run(Repeat(problem.Y));

        answer.IsNear(Repeat(s), (1.1 * problem.Solve(new AutoOptions()).Error(s)) + 1e-12);

        double[] Repeat(double[] values) => [.. Enumerable.Repeat(values, signals).SelectMany(copy => copy)];
    }

    [Theory]
    [InlineData(32, 32, 0)]
    [InlineData(8, 8, 0.01)]
    [InlineData(8, 1, 0.01)]
    public void The_loop_alone_settles_joint_signals_however_many_and_alike(int signals, int sources, double noise)
    {
        double[][] a = Planted.Gaussian(50, 200);
        double[] support = Planted.Signal(200, 6);
        double[][] truth =
            Planted.Times(Planted.Gaussian(signals, sources), Planted.Gaussian(sources, 200, seed: 2).Scaled((_, j) => support[j]));
        double scale = Plain.Norm(truth[0]) * noise;

        (SolveResult result, int steps) = Solve(
            a.ToDense<double>(),
            [.. truth.SelectMany((s, seed) => new Problem<double>(a, s, scale, seed).Y)],
            new() { Prior = new() { JointSignals = signals } });

        Assert.InRange(steps, 1, 25);
        Assert.Equal(steps, result.Iterations);
        Assert.InRange(result.SupportSize!.Value, 5, 6);
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(3, 1)]
    public void Twin_columns_show_in_the_error_under_a_prior(int signals, int groupSize)
    {
        double[][] easy = Planted.Gaussian(64, 128), a = Plain.Build(64, 128, (row, column) => easy[row][column < 2 ? column + 2 : column]);
        double[] s = [.. Enumerable.Range(0, 128).Select(j => j is 3 or 40 or 77 ? 1.0 : 0)];
        var prior = new SignalPrior { JointSignals = signals, Groups = [.. Enumerable.Range(0, 128).Select(j => j / groupSize)] };
        double[] y = [.. Enumerable.Range(0, signals).SelectMany(seed => new Problem<double>(a, s.Times(1 - (2 * seed)), 0.003, seed).Y)];

        Assert.InRange(new AutoSolver<double>(a.ToDense<double>(), new() { Prior = prior }).Run(y).Result.EstimatedError!.Value, 0.2, 1);
    }

    [Fact]
    public void A_warm_start_on_a_signal_that_is_only_nearly_sparse_needs_the_loop_alone()
    {
        DenseMatrix<double> a = SensingOperator.Bernoulli<double>(192, 512, seed: 7);
        var solver = new AutoSolver<double>(a);

        Assert.All(Enumerable.Range(0, 20), seed =>
        {
            double[] signal = [.. new Random(seed).Gaussians(512).Select((value, i) => value / (i + 1))], y = a.Measure(signal);
            Answer cold = solver.Run(y);
            (SolveResult result, int steps) = Solve(a, y, new(), cold.Estimate);
            Assert.Equal(result.Iterations, steps);
            Assert.InRange(solver.Run(y, start: cold.Estimate).Error(signal), 0, 1.15 * cold.Error(signal));
        });
    }

    [Fact]
    public void A_long_exact_fit_on_a_random_matrix_ends_the_solve_without_a_certificate()
    {
        SensingOperator<double> phi = SensingOperator.Bernoulli<double>(384, 1024, seed: 7);
        double[] pulse = [.. Enumerable.Range(0, 1024).Select(time => (double)(time / 180 % 2))];

        (SolveResult result, int steps) = Solve(phi.Compose(Basis.Db4<double>(1024)), phi.Measure(pulse), new());

        Assert.Equal((SolveStatus.Converged, null, steps), (result.Status, result.EstimatedError, result.Iterations));
    }

    [Fact]
    public void A_walk_that_is_cut_short_gives_the_average_so_far()
    {
        var problem = new Problem<double>(Planted.Blur(40, 40, 2), Structured.Spaced(40, 3, seed: 1), noise: 0.01);
        var plan = AutoPlan<double>.Of(problem.A.ToDense<double>(), new AutoOptions());
        AutoRecovery<double> slot = plan.CreateSlots(alone: true)();
        var set = new WorkingSet<double>(plan.Sampler!);
        var sampler = new Sampler<double>(set);
        slot.Begin(0, problem.Y, new double[40], default, default);
        set.Load(slot.State.Target.Span, outside: 0, noiseVariance: null);
        sampler.TryRun(problem.Signal, default);
        double[] whole = Means();

        Assert.True(sampler.TryRun(problem.Signal, new Limits(TimeSpan.Zero, default)));

        Assert.Equal(1, sampler.Moments.Rounds);
        Assert.InRange(Plain.Distance(Means(), whole) / Plain.Norm(whole), 0, 0.02);

        double[] Means() => [.. Enumerable.Range(0, 40).Select(column => sampler.Moments.Mean(0, column))];
    }

    [Fact]
    public void A_walk_pauses_where_a_proof_may_end_it_and_goes_on_as_if_it_had_not()
    {
        var problem = new Problem<double>(Planted.Blur(60, 120, 3), Structured.Spaced(120, 5, seed: 1));
        var plan = AutoPlan<double>.Of(problem.A.ToDense<double>(), new AutoOptions());
        var course = new Course<double>(plan);
        var slot = new AutoRecovery<double>(plan, course, alone: true);
        WorkingSet<double> set = course.WorkingSet!;
        var sampler = new Sampler<double>(set);

        Assert.Equal(SolveStatus.Exact, slot.Solve(problem.Y, new double[120], default, default).Status);
        sampler.TryRun(new double[120], default);
        (int Rounds, double Mean) whole = (sampler.WholeRounds, sampler.Moments.Mean(0, problem.Support[0]));
        sampler.TryRun(new double[120], default, pauses: true);

        Assert.InRange(sampler.WholeRounds, 1, whole.Rounds - 2);
        Assert.True(sampler.IsPaused && sampler.TryResume(default));
        Assert.Equal(whole, (sampler.WholeRounds, sampler.Moments.Mean(0, problem.Support[0])));
    }

    [Fact]
    public void The_walk_is_short_where_one_support_holds_the_mass_and_long_where_none_does()
    {
        double[][] a = Planted.Blur(80, 80, 2);
        var plan = AutoPlan<double>.Of(a.ToDense<double>(), new AutoOptions());
        AutoRecovery<double> slot = plan.CreateSlots(alone: true)();
        var set = new WorkingSet<double>(plan.Sampler!);
        var sampler = new Sampler<double>(set);

        int Rounds(double[] signal, double noise)
        {
            slot.Begin(0, new Problem<double>(a, signal, noise).Y, new double[80], default, default);
            set.Load(slot.State.Target.Span, outside: 0, noiseVariance: null);
            sampler.TryRun(new double[80], default);
            return sampler.Moments.Rounds;
        }

        Assert.InRange(Rounds(Structured.Spaced(80, 5, seed: 1), noise: 1e-4), 4, 6);
        Assert.InRange(Rounds(Planted.Signal(80, 16), noise: 0.02), 10, 32);
    }

    /// <summary>The result, and the steps of the last run of the loop. They are the iterations unless a start has run it again.</summary>
    private static (SolveResult Result, int Steps) Solve(SensingOperator<double> a, double[] y, AutoOptions options, double[]? start = null)
    {
        AutoRecovery<double> slot = AutoPlan<double>.Of(a, options).CreateSlots(alone: true)();
        SolveResult result = slot.Solve(y, [.. start ?? new double[slot.Shape.Columns]], new() { WarmStart = start is not null }, default);
        return (result, slot.Loop.Steps);
    }
}
