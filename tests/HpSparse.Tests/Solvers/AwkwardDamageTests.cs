using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class AwkwardDamageTestsInSingle : AwkwardDamageTests<float>;

public sealed class AwkwardDamageTestsInDouble : AwkwardDamageTests<double>;

/// <summary>Damage that could pass for signal, or that hides some.</summary>
public abstract class AwkwardDamageTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.03)]
    public void A_lone_peak_is_not_taken_for_outliers(double noise)
    {
        double[][] a = Planted.Blur(100, 100, 1.5);
        double[] s = Structured.Spaced(100, 1, seed: 1);
        var outliers = new bool[100];
        var y = new Damaged<T>(Plain.Multiply(a, s), noise, Harm.None);

        new AutoSolver<T>(a.ToDense<T>()).Run(y.Y, new() { AllowOutliers = true, Outliers = outliers }).IsNear(s, 0.01);

        Assert.DoesNotContain(true, outliers);
    }

    [Fact]
    public void Outliers_that_could_be_a_peak_leave_no_claim()
    {
        double[][] a = [.. Layouts.Identity(30).SelectMany(row => new[] { row, row, row })];
        double[] y = [.. new Problem<T>(a, 3, noise: 0.01).Y];
        var solver = new AutoSolver<T>(a.ToDense<T>());

        y[0] = 9;
        Assert.NotNull(solver.Run(y, new() { AllowOutliers = true }).Result.EstimatedError);
        (y[1], y[2]) = (-40, 200);
        Assert.Null(solver.Run(y, new() { AllowOutliers = true }).Result.EstimatedError);
    }

    [Fact]
    public void Outliers_that_the_signal_hides_are_found_from_the_answer()
    {
        double[][] a = Structured.Chain(80, 160);
        double[] s = Planted.Signal(160, 10);
        var y = new Damaged<T>(Plain.Multiply(a, s), noise: 1e-4, Harm.Wild, wildness: 0.005);

        y.Solve(new AutoSolver<T>(a.ToDense<T>())).IsNear(s, 3e-4);

        Assert.Equal(y.IsWild, y.Outliers);
    }

    /// <summary>A dense signal under a blur needs the background, and with it the singular values of the weighted matrix.</summary>
    [Fact]
    public void The_sampler_gives_the_posterior_of_a_solver_that_was_prepared_for_the_weights()
    {
        double[][] a = Planted.Blur(50, 120, 4);
        double[] s = new Random(1).Gaussians(120);
        var y = new Damaged<T>(Plain.Multiply(a, s), noise: 0.02, Harm.Lost | Harm.Uneven);
        (double[][] rows, double[] values) = y.GoodRows(a);
        T[] deviations = new T[120], expectedDeviations = new T[120];
        Answer expected = new AutoSolver<T>(rows.ToDense<T>()).Run(values, new() { Deviation = expectedDeviations });

        Answer answer = new AutoSolver<T>(a.ToDense<T>()).Run(y.Y, y.Control with { Deviation = deviations });

        answer.IsNear(s, 1.05 * expected.Error(s));
        Assert.InRange(answer.Result.NoiseLevel / expected.Result.NoiseLevel ?? 0, 0.85, 1.15);
        Assert.InRange(Plain.Norm(deviations.ToDoubles()) / Plain.Norm(expectedDeviations.ToDoubles()), 0.75, 1.3);
    }

    [Theory]
    [InlineData(false, 0.01)]
    [InlineData(true, 0.01)]
    [InlineData(false, 0)]
    public void An_entry_that_only_clipped_rows_see_reaches_their_level_and_claims_no_error(bool allowOutliers, double rest)
    {
        double[][] a = [.. Layouts.Identity(30), .. Layouts.Identity(30), .. Layouts.Identity(30)];
        double[] s = [5, 50 * rest, -40 * rest, .. new double[27]];
        double[] y = [.. new Problem<T>(a, s, noise: rest).Y.Select(value => Math.Min(value, 1))];

        Answer answer = new AutoSolver<T>(a.ToDense<T>()).Run(y, new() { ClipLevel = 1, AllowOutliers = allowOutliers });

        Expect.Close<double>([1, .. s[1..]], answer.Estimate, 0.03);
        Assert.Null(answer.Result.EstimatedError);
    }

    /// <summary>The rows that are not clipped are the small ones, and by themselves they speak for a smaller signal.</summary>
    [Fact]
    public void Heavy_clipping_under_noise_does_not_shrink_the_answer()
    {
        var problem = new Problem<T>(Planted.Gaussian(400, 10), 3, noise: 0.03);
        double[] y = [.. problem.Y.Select(value => Math.Clamp(value, -0.04, 0.04))];

        Answer answer = problem.Prepare(new AutoOptions()).Run(y, new() { ClipLevel = 0.04 });

        answer.IsNear(problem.Signal, 0.2);
    }

    [Fact]
    public void A_single_column_is_reviewed_although_no_loop_runs()
    {
        var problem = new Problem<T>(Planted.Gaussian(400, 1), 1, noise: 0.03);
        double[] y = [.. problem.Y.Select(value => Math.Clamp(value, -0.04, 0.04))];
        SparseSolver<T> solver = problem.Prepare(new AutoOptions { Concurrency = 1 });
        var control = new SolveControl<T> { ClipLevel = 0.04, AllowOutliers = true };

        Answer answer = solver.Run(y, control);

        answer.IsNear(problem.Signal, 0.15);
        Assert.Equal(answer, solver.Run(y, control));
    }

    [Fact]
    public void A_fit_that_misses_a_clipped_row_is_not_exact()
    {
        var problem = Problem<T>.Easy();
        double[] y = [.. problem.Y];
        y[7] = 2;

        Assert.NotEqual(SolveStatus.Exact, problem.Prepare(new AutoOptions()).Run(y, new() { ClipLevel = 2 }).Status);
    }

    [Fact]
    public void An_entry_that_only_lost_rows_saw_leaves_no_fit_exact()
    {
        double[][] a = [.. Problem<T>.Easy().A.Scaled((row, column) => column == 3 && row > 0 ? 0 : 1)];
        var problem = new Problem<T>(a, 5);
        T[] weights = [T.Zero, .. Enumerable.Repeat(T.One, 42)];

        Assert.Equal(SolveStatus.Exact, problem.Solve(new AutoOptions()).Status);
        Assert.Equal(SolveStatus.Converged, problem.Solve(new AutoOptions(), new() { Weights = weights }).Status);
    }

    [Theory]
    [InlineData(Harm.Lost | Harm.Uneven, false)]
    [InlineData(Harm.Wild, false)]
    [InlineData(Harm.Clipped, false)]
    [InlineData(Harm.Lost, true)]
    public void A_picture_loses_little(Harm harm, bool isGaussian)
    {
        double[] picture = Pictures.Scene(32, 32);
        SensingOperator<T> a = isGaussian ? SensingOperator.Gaussian<T>(600, 1024, seed: 1) : SensingOperator.Dct<T>(600, 1024, seed: 1);
        var solver = new AutoSolver<T>(a, new() { Prior = new() { Form = SignalForm.Picture(32, 32) } });
        var y = new Damaged<T>(a.Measure(picture), noise: 0.003, harm, wildness: 1e20);
        double whole = new Damaged<T>(a.Measure(picture), noise: 0.003, Harm.None).Solve(solver).Error(picture);

        Answer answer = y.Solve(solver);

        answer.IsNear(picture, 1.4 * whole);
        Assert.InRange(answer.Result.EstimatedError / answer.Error(picture) ?? 0, 0.5, 2);
        Assert.Equal(y.IsWild, y.Outliers);
    }

    [Fact]
    public void An_offset_in_a_basis_changes_nothing_else()
    {
        var basis = Basis.Haar<T>(256);
        SensingOperator<T> a = Planted.Gaussian(100, 256).ToDense<T>().Compose(basis);
        var constant = new T[256];
        basis.Analyze([.. Enumerable.Repeat(T.CreateTruncating(30), 256)], constant);
        double[] s = Planted.Signal(256, 8), offset = a.Measure(constant.ToDoubles());
        var y = new Damaged<T>(a.Measure(s), noise: 0.01, Harm.Lost | Harm.Uneven);

        Answer answer = new AutoSolver<T>(a).Run([.. y.Y.Zip(offset, (value, more) => value + more)], y.Control);

        Expect.Close<double>([.. s.Zip(constant.ToDoubles(), (value, more) => value + more)], answer.Estimate, 0.02);
        Assert.InRange(answer.Result.RelativeResidual, 0, 1e-4);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void A_sparse_matrix_too_large_to_factorise_takes_damage()
    {
        SensingOperator<T> a = Structured.Pools(LargeOperators.Rows, LargeOperators.Columns, 10).ToSparse<T>();
        var solver = new AutoSolver<T>(a);
        double[] s = Planted.Signal(a.Columns, 40);

        Assert.All([Harm.Lost | Harm.Uneven, Harm.Wild], harm => new Damaged<T>(a.Measure(s), 0.02, harm).Solve(solver).IsNear(s, 0.01));
    }

    [Fact]
    public void Faint_noise_is_not_drowned_in_the_rounding_of_the_messages()
    {
        var problem = new Problem<T>(Planted.Gaussian(90, 300), 8);
        double noise = typeof(T) == typeof(float) ? 2e-5 : 1e-8;

        new Damaged<T>(problem.Y, noise, Harm.Lost).Solve(problem.Prepare(new AutoOptions())).IsNear(problem.Signal, 0.7 * noise);
    }

    [Fact]
    public void A_fifth_stuck_at_one_value_does_not_move_the_intercept()
    {
        var problem = new Problem<T>(Structured.Chain(150, 20, 0.5), 4, noise: 0.002);
        double[] y = [.. problem.Y.Select((value, row) => row % 5 == 0 ? 1000 : 3 + value)];

        Answer answer = problem.Prepare(new AutoOptions { Intercept = true }).Run(y, new() { AllowOutliers = true });

        answer.IsNear(problem.Signal, 0.02);
        Expect.Close(3, answer.Result.Intercept ?? 0, 0.002);
    }

    [Fact]
    public void Outliers_that_cover_an_unused_column_leave_no_claim()
    {
        var problem = new Problem<T>([.. Layouts.Identity(30), .. Layouts.Identity(30)], [0, .. Planted.Signal(29, 3)], noise: 0.01);
        double[] y = [.. problem.Y];
        (y[0], y[30]) = (50, -50);

        Answer answer = problem.Prepare(new AutoOptions()).Run(y, new() { AllowOutliers = true });

        answer.IsNear(problem.Signal, 0.05);
        Assert.Null(answer.Result.EstimatedError);
    }

    [Fact]
    public void An_outlier_on_a_narrow_peak_seldom_takes_the_peak_with_it()
    {
        double[][] a = Planted.Blur(100, 200, 2);
        var solver = new AutoSolver<T>(a.ToDense<T>());

        int failures = Enumerable.Range(0, 60).Count(seed =>
        {
            double[] s = Structured.Spaced(200, 8, seed);
            return new Damaged<T>(Plain.Multiply(a, s), noise: 0.01, Harm.Wild, seed).Solve(solver).Error(s) > 0.015;
        });

        Assert.InRange(failures, 0, 1);
    }

    [Fact]
    public void A_joint_signal_whose_every_row_is_wild_is_not_exactly_zero()
    {
        var problem = new Problem<T>(Planted.Blur(40, 20, 1.5), Structured.Spaced(20, 2, seed: 1));
        double[] y = [.. problem.Y, .. problem.Y, .. problem.Y, .. Enumerable.Range(0, 40).Select(row => 100 * Math.Pow(-1.01, row))];

        Answer answer = problem.Prepare(new AutoOptions { Prior = new() { JointSignals = 4 } }).Run(y, new() { AllowOutliers = true });

        Assert.NotEqual(SolveStatus.Exact, answer.Status);
    }

    [Fact]
    public void Small_outliers_beside_heavy_clipping_still_end_exact()
    {
        var problem = new Problem<T>(Planted.Gaussian(80, 64), 4);
        double[] y = [.. problem.Y.Select((value, row) => row % 30 == 9 ? -0.07 * Math.Sign(value) : Math.Clamp(value, -0.11, 0.11))];

        problem.Prepare(new AutoOptions()).Run(y, new() { AllowOutliers = true, ClipLevel = 0.11 }).IsExactly<T>(problem.Signal);
    }

    [Fact]
    public void A_long_row_and_an_intercept_leave_the_answer_exact()
    {
        var problem = new Problem<T>(Problem<T>.Easy().A.Scaled((row, _) => row == 0 ? 100 : 1), 4);
        var y = new Damaged<T>([.. problem.Y.Select(value => value + 1)], noise: 0, Harm.Lost);

        y.Solve(problem.Prepare(new AutoOptions { Intercept = true })).IsExactly<T>(problem.Signal, roundings: 1000);
    }

    [Fact]
    public void A_picture_through_ordered_masks_is_as_good_as_from_the_rows_that_are_left()
    {
        double[][] masks =
            [.. Structured.Walsh(256, 256).OrderBy(row => row.Zip(row.Skip(1)).Count(pair => pair.First != pair.Second)).Take(90)];
        var basis = Basis.Haar<T>(256);
        var s = new T[256];
        basis.Analyze(Pictures.Scene(16, 16).To<T>(), s);
        var y = new Damaged<T>(masks.ToDense<T>().Compose(basis).Measure(s.ToDoubles()), noise: 0, Harm.Lost, seed: 2);
        (double[][] rows, double[] values) = y.GoodRows(masks);
        double expected = new AutoSolver<T>(rows.ToDense<T>().Compose(basis)).Run(values).Error(s.ToDoubles());

        Answer answer = y.Solve(new AutoSolver<T>(masks.ToDense<T>().Compose(basis)));

        answer.IsNear(s.ToDoubles(), 1.05 * expected);
        Assert.InRange(answer.Result.RelativeResidual, 0, 1e-3);
    }

    [Fact]
    public void An_offset_that_only_a_lost_row_saw_is_left_at_zero()
    {
        double[][] rows = [.. Structured.Walsh(64, 64).OrderByDescending(row => row.Sum())];
        SensingOperator<T> a = rows.ToDense<T>().Compose(Basis.Dct<T>(64));
        double[] s = [0, .. Planted.Signal(63, 3)];

        Answer answer = new AutoSolver<T>(a).Run(a.Measure(s), new() { Weights = (T[])[T.Zero, .. Enumerable.Repeat(T.One, 63)] });

        answer.IsNear(s, 1e-3);
    }

    [Fact]
    public void A_signal_without_zeros_or_noise_gets_weighted_least_squares()
    {
        var problem = new Problem<T>(Planted.Gaussian(40, 12), 12);

        Answer answer = new Damaged<T>(problem.Y, noise: 0, Harm.Lost | Harm.Uneven).Solve(problem.Prepare(new AutoOptions()));

        answer.IsNear(problem.Signal, 1000 * Numbers.Epsilon<T>());
        Assert.Null(answer.Result.EstimatedError);
    }
}
