using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class DamageContractTestsInSingle : DamageContractTests<float>;

public sealed class DamageContractTestsInDouble : DamageContractTests<double>;

/// <summary>What a call that declares damage can count on: statuses, refusals, units, batches and the other solvers.</summary>
public abstract class DamageContractTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly Problem<T> Easy = Problem<T>.Easy(noise: 0.003);

    [Theory]
    [InlineData(-1, SolveStatus.InvalidWeights)]
    [InlineData(double.NaN, SolveStatus.InvalidWeights)]
    [InlineData(double.PositiveInfinity, SolveStatus.InvalidWeights)]
    [InlineData(1e-30, SolveStatus.InvalidInput)]
    [InlineData(0, SolveStatus.Converged)]
    public void Only_a_weight_of_zero_excuses_a_NaN(double weight, SolveStatus status)
    {
        T[] y = [T.NaN, .. Easy.Y[1..].To<T>()], s = new T[101];

        SolveResult result = Easy.Prepare(new AutoOptions()).Solve(y, s, new() { Weights = Ones(first: weight) });

        Assert.Equal((status, result.IsSolved), (result.Status, s.Any(value => value != T.Zero)));
    }

    [Fact]
    public void A_value_that_is_not_finite_is_neither_wild_nor_clipped()
    {
        T[] y = [T.PositiveInfinity, .. Easy.Y[1..].To<T>()];

        SolveResult result = Easy.Prepare(new AutoOptions()).Solve(y, new T[101], new() { AllowOutliers = true, ClipLevel = 1 });

        Assert.Equal(SolveStatus.InvalidInput, result.Status);
    }

    [Fact]
    public void Nothing_left_to_solve_from_is_a_status()
    {
        T[] y = Easy.Y.To<T>(), one = [T.One, .. new T[42]];
        var joint = new AutoOptions { Prior = new() { JointSignals = 2 } };

        SolveResult[] results =
        [
            Easy.Prepare(new AutoOptions()).Solve(y, new T[101], new() { Weights = new T[43] }),
            Easy.Prepare(new OmpOptions()).Solve(y, new T[101], new() { Weights = new T[43] }),
            Easy.Prepare(new AutoOptions()).Solve(y, new T[101], new() { ClipLevel = 1e-20 }),
            Easy.Prepare(new AutoOptions { Intercept = true }).Solve(y, new T[101], new() { Weights = one }),
            Easy.Prepare(joint).Solve([.. y, .. y], new T[202], new() { Weights = (T[])[.. Ones(), .. new T[43]] }),
        ];

        Assert.All(results, result => Assert.Equal(SolveStatus.NoMeasurements, result.Status));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_few_rows_give_a_finite_answer_that_claims_little(bool isBlur)
    {
        Problem<T> problem = ProblemOn(isBlur);
        Assert.All([new AutoOptions(), new AutoOptions { Intercept = true }], options => Assert.All([2, 3, 6], left =>
        {
            T[] weights = [.. Enumerable.Range(0, 43).Select(row => row % 7 == 3 && row / 7 < left ? T.One : T.Zero)];

            Answer answer = problem.Solve(options, new() { Weights = weights, AllowOutliers = true });

            Assert.NotEqual(SolveStatus.Exact, answer.Status);
            Assert.InRange(answer.Result.EstimatedError ?? 1, 0.2, 1);
        }));
    }

    [Fact]
    public void Silence_is_exact_unless_rows_had_to_be_called_wild()
    {
        SparseSolver<T> solver = ProblemOn(isBlur: true).Prepare(new AutoOptions());
        double[] y = [.. Enumerable.Range(0, 43).Select(row => row == 20 ? 1.0 : 0)];
        var outliers = new bool[43];

        Answer lost = solver.Run(y, new() { Weights = y.Select(value => 1 - value).ToArray().To<T>() });
        Answer wild = solver.Run(y, new() { AllowOutliers = true, Outliers = outliers });

        Assert.Equal((SolveStatus.Exact, 0), (lost.Status, lost.NonZeros));
        Assert.Equal((SolveStatus.Converged, 0, null), (wild.Status, wild.NonZeros, wild.Result.EstimatedError));
        Assert.Equal(y.Select(value => value != 0), outliers);
    }

    [Fact]
    public void Damage_that_does_not_occur_changes_no_bit()
    {
        Answer plain = Easy.Solve(new AutoOptions());
        double[] fours = [.. Enumerable.Repeat(4.0, 43)];

        Answer declared = Easy.Solve(new AutoOptions(), new() { Weights = fours.To<T>(), ClipLevel = 9 });

        Assert.Equal(plain with { Result = plain.Result with { NoiseLevel = 2 * plain.Result.NoiseLevel } }, declared);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Neither_units_nor_earlier_calls_change_a_bit(bool isBlur)
    {
        Problem<T> problem = ProblemOn(isBlur);
        SparseSolver<T> solver = problem.Prepare(new AutoOptions { Concurrency = 1, Intercept = true });
        Damaged<T> y = new(problem.Y, noise: 0, Harm.All), other = new(problem.Y, noise: 0.1, Harm.All, seed: 2);
        Answer plain = solver.Run(problem.Y), first = y.Solve(solver);
        double unit = Math.ScaleB(1, -70);

        other.Solve(solver);
        Answer scaled = solver.Run(
            y.Y.Times(unit), y.Control with { ClipLevel = y.Level * unit, Weights = y.Weights.Times(1 / unit).To<T>() });

        Assert.Equal(first.Estimate.Times(unit), scaled.Estimate);
        Assert.Equal(first.Result.NoiseLevel * Math.Sqrt(unit), scaled.Result.NoiseLevel);
        Assert.Equal(plain, solver.Run(problem.Y));
    }

    [Theory]
    [InlineData(101)]
    [InlineData(60)]
    public void Each_problem_of_a_batch_has_its_own_damage(int columns)
    {
        var problem = new Problem<T>(Planted.Gaussian(43, columns), 3);
        Damaged<T>[] ys = [.. Enumerable.Range(0, 5).Select(seed => new Damaged<T>(problem.Y, noise: 0, Harm.Lost | Harm.Wild, seed))];
        T[] weights = [.. ys.SelectMany(y => y.Weights.To<T>())];
        var outliers = new bool[weights.Length];
        weights[^1] = -T.One;

        Answer[] answers = problem.Prepare(new AutoOptions())
            .RunBatch([.. ys.Select(y => y.Y)], new() { Weights = weights, AllowOutliers = true, Outliers = outliers });

        Assert.All(answers[..^1], answer => answer.IsExactly<T>(problem.Signal));
        Assert.Equal(ys[..^1].SelectMany(y => y.IsWild), outliers[..^43]);
        Assert.Equal(SolveStatus.InvalidWeights, answers[^1].Status);
    }

    [Theory]
    [MemberData(nameof(Methods.WithIntercept), MemberType = typeof(Methods))]
    public void One_row_of_weights_serves_a_whole_batch(Method method)
    {
        Problem<T>[] problems = [.. Enumerable.Range(0, 3).Select(seed => Problem<T>.Easy(seed: seed))];

        Answer[] answers = Easy.Prepare(method.Defaults())
            .RunBatch([.. problems.Select(problem => (double[])[double.NaN, .. problem.Y[1..]])], new() { Weights = Ones(first: 0) });

        Assert.All(answers.Zip(problems), pair => pair.First.IsExactly<T>(pair.Second.Signal));
    }

    [Fact]
    public void A_single_solve_takes_damage()
    {
        var problem = new Problem<T>(Planted.Gaussian(80, 200), 5);
        var y = new Damaged<T>(problem.Y, noise: 0, Harm.All);
        var s = new T[200];

        SolveResult result = AutoSolver.SolveOnce(problem.A.ToDense<T>(), y.Y.To<T>(), s, control: y.Control);

        new Answer(result, s.ToDoubles()).IsExactly<T>(problem.Signal);
    }

    [Theory]
    [MemberData(nameof(Methods.WithIntercept), MemberType = typeof(Methods))]
    public void The_intercept_and_the_residual_are_the_weighted_ones(Method method)
    {
        var y = new Damaged<T>([.. Problem<T>.Easy().Y.Select(value => value + 3)], noise: 1e-3, Harm.Lost | Harm.Uneven);
        SolverOptions options = method == Method.Omp ? new OmpOptions { Intercept = true } : new AutoOptions { Intercept = true };

        Answer answer = y.Solve(Easy.Prepare(options));

        double[] values = [.. y.Y.Select(value => double.IsNaN(value) ? 0 : value)];
        double[] misses = Plain.Residual(Easy.A, answer.Estimate, values);
        Expect.Close(Mean(misses), answer.Result.Intercept ?? 0, 100 * Numbers.Epsilon<T>());
        Expect.Close(Spread(misses) / Spread(values), answer.Result.RelativeResidual, 1000 * Numbers.Epsilon<T>());

        double Mean(double[] x) => Plain.Dot(y.Weights, x) / y.Weights.Sum();

        double Spread(double[] x) => Math.Sqrt(Mean([.. x.Select(value => Math.Pow(value - Mean(x), 2))]));
    }

    [Theory]
    [InlineData(9, null)]
    [InlineData(null, 0.05)]
    public void Weighted_pursuit_is_pursuit_on_the_weighted_rows(int? sparsity, double? noise)
    {
        var y = new Damaged<T>(new Problem<T>(Easy.A, 12).Y, noise: 0.1, Harm.Lost | Harm.Uneven);
        (double[][] a, double[] values) = y.GoodRows(Easy.A);

        Answer answer = y.Solve(Easy.Prepare(new OmpOptions { Sparsity = sparsity, Noise = noise }));

        answer.IsNear(ReferenceOmp.Solve(a, values, sparsity ?? 43, noise ?? 0), 1000 * Numbers.Epsilon<T>());
    }

    [Theory]
    [MemberData(nameof(Methods.OfThePaper), MemberType = typeof(Methods))]
    public void The_papers_methods_refuse_weights_and_name_the_solvers_that_take_them(Method method) =>
        Expect.Refusal("Use AutoSolver or OmpSolver", () => Easy.Solve(method.Defaults(), new() { Weights = Ones() }));

    [Fact]
    public void Misuse_names_the_member()
    {
        (string Cause, SolverOptions Options, SolveControl<T> Control)[] cases =
        [
            ("AllowOutliers is set", new OmpOptions(), new() { AllowOutliers = true }),
            ("ClipLevel is set", new OmpOptions(), new() { ClipLevel = 1 }),
            ("ClipLevel is 0", new AutoOptions(), new() { ClipLevel = 0 }),
            ("ClipLevel is NaN", new AutoOptions(), new() { ClipLevel = double.NaN }),
            ("Weights has 42 entries; it must have 43", new AutoOptions(), new() { Weights = new T[42] }),
            ("Outliers has 42 entries; it must have 43", new AutoOptions(), new() { AllowOutliers = true, Outliers = new bool[42] }),
            ("unless AllowOutliers", new AutoOptions(), new() { Outliers = new bool[43] }),
        ];
        var s = new T[101];
        var inside = new SolveControl<T> { Weights = s.AsMemory(0, 43) };

        Assert.All(cases, misuse => Expect.Refusal(misuse.Cause, () => Easy.Solve(misuse.Options, misuse.Control)));
        Expect.Refusal("Weights overlaps s", () => Easy.Prepare(new AutoOptions()).Solve(new T[43], s, inside));
        Expect.Refusal("Weights overlaps Deviation", () => Easy.Solve(new AutoOptions(), inside with { Deviation = s }));
    }

    private static T[] Ones(double first = 1) => [T.CreateTruncating(first), .. Enumerable.Repeat(T.One, 42)];

    private static Problem<T> ProblemOn(bool isBlur) =>
        isBlur ? new(Planted.Blur(43, 43, 2), Structured.Spaced(43, 3, seed: 1), 0.003) : Easy;
}
