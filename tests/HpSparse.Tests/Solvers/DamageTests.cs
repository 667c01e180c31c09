using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class DamageTestsInSingle : DamageTests<float>;

public sealed class DamageTestsInDouble : DamageTests<double>;

/// <summary>The default solver on lost, weighted, wild and clipped measurements, wherever it works on whole ones.</summary>
public abstract class DamageTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Seeds = 3;

    private static readonly Dictionary<string, Func<Setting>> Settings = new()
    {
        ["random"] = () => Dense(Planted.Gaussian(90, 300), 8),
        ["half as wide"] = () => Dense(Planted.Gaussian(90, 130), 8),
        ["steep"] = () => Dense(Planted.Conditioned(90, 300, 300), 5) with { Noise = 0.003 },
        ["correlated"] = () => Dense(Structured.Chain(80, 160), 4),
        ["blur"] = () => Dense(Planted.Blur(120, 60, 2), 0) with { Signal = seed => Structured.Spaced(60, 4, seed) },
        ["tall"] = () => Dense(Structured.Chain(150, 20, 0.5), 4),
        ["intercept"] = () => Dense(Planted.Gaussian(90, 300), 8) with { Options = new() { Intercept = true } },
        ["tall, intercept"] = () => Dense(Structured.Chain(150, 20, 0.5), 4) with { Options = new() { Intercept = true } },
        ["K given"] = () => Dense(Structured.Chain(80, 160), 4) with { Options = new() { Sparsity = 4 } },
        ["non-negative"] = () => Dense(Planted.Gaussian(90, 300), 0) with
        {
            Signal = seed => [.. Planted.Signal(300, 10, seed).Select(Math.Abs)],
            Options = new() { Prior = new() { NonNegative = true } },
        },
        ["groups"] = () => Dense(Planted.Gaussian(90, 300), 0) with
        {
            Signal = seed => [.. Planted.Signal(75, 4, seed).SelectMany(size => new[] { size, -0.7 * size, 1.3 * size, 0.45 * size })],
            Options = new() { Prior = new() { Groups = [.. Enumerable.Range(0, 300).Select(entry => entry / 4)] } },
        },
        ["joint, intercept"] = () => Dense(Planted.Gaussian(70, 200), 0) with
        {
            Signal = seed => Joint(Planted.Signal(200, 7, seed)),
            Options = new() { Prior = new() { JointSignals = 3 }, Intercept = true },
        },
        ["joint, correlated"] = () => Dense(Structured.Chain(80, 160), 0) with
        {
            Signal = seed => Joint(Planted.Signal(160, 5, seed)),
            Options = new() { Prior = new() { JointSignals = 3 } },
        },
        ["joint, blur"] = () => Dense(Planted.Blur(120, 60, 2), 0) with
        {
            Signal = seed => Joint(Structured.Spaced(60, 4, seed)),
            Options = new() { Prior = new() { JointSignals = 3 } },
        },
        ["complex"] = () => new(Complexes.Gaussian(60, 150).ToDense<T>(), seed => Complexes.Signal(150, 5, seed).Pairs()),
        ["complex, intercept"] = () => Settings!["complex"]() with { Options = new() { Intercept = true } },
        ["complex, correlated"] = () =>
            new(ComplexOperator.FromReal(Structured.Chain(60, 90).ToDense<T>()), seed => Complexes.Signal(90, 3, seed).Pairs()),
        ["basis"] = () => new(Planted.Gaussian(100, 256).ToDense<T>().Compose(Basis.Haar<T>(256)), seed => Planted.Signal(256, 8, seed)),
        ["orthonormal rows"] = () => new(SensingOperator.Dct<T>(100, 300, seed: 1), seed => Planted.Signal(300, 8, seed)),
        ["too large to hold"] = () => new(LargeOperators.Orthonormal<T>(), seed => Planted.Signal(LargeOperators.Columns, 60, seed)),
    };

    public static TheoryData<string> Names => new(Settings.Keys);

    /// <summary>An eighth of the rows is worth 7% of the error, and weights that spread are worth more than even ones.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void Damage_costs_little_and_the_result_stays_honest(string name)
    {
        Setting setting = Settings[name]();
        var solver = new AutoSolver<T>(setting.A, setting.Options);
        double whole = Summary(Harm.None).Error;

        Assert.All([Harm.Lost, Harm.Uneven, Harm.Wild, Harm.Clipped, Harm.All], harm =>
        {
            (double error, double claimed, double noise) = Summary(harm);

            Assert.InRange(error / whole, 0, harm switch { Harm.Uneven => 1, Harm.Lost or Harm.Wild => 1.6, _ => 2 });
            Assert.InRange(claimed / error, 0.5, 2.2);
            Assert.InRange(noise, 0.7, 1.25);
        });

        (double Error, double Claimed, double Noise) Summary(Harm harm)
        {
            (double error, double claimed, double noise) = (0, 0, 0);
            for (int seed = 0; seed < Seeds; seed++)
            {
                Damaged<T> y = setting.Measure(seed, setting.Noise, harm);
                Answer answer = y.Solve(solver);
                error += answer.Error(setting.Signal(seed));
                claimed += answer.Result.EstimatedError ?? double.NaN;
                noise += answer.Result.NoiseLevel / y.Noise / Seeds ?? double.NaN;
            }

            return (error, claimed, noise);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Without_noise_the_answer_is_exact_on_the_rows_that_are_left(string name)
    {
        Setting setting = Settings[name]();
        var solver = new AutoSolver<T>(setting.A, setting.Options);

        Assert.All([Harm.Lost | Harm.Uneven, Harm.Wild, Harm.Clipped], harm =>
        {
            Damaged<T> y = setting.Measure(seed: 1, noise: 0, harm);

            Answer answer = y.Solve(solver);

            answer.IsNear(setting.Signal(1), 1000 * Numbers.Epsilon<T>());
            Assert.Equal((SolveStatus.Exact, setting.Signal(1).Count(value => value != 0)), (answer.Status, answer.NonZeros));
            Assert.Equal(y.IsWild, y.Outliers);
        });
    }

    [Theory]
    [InlineData("random")]
    [InlineData("intercept")]
    [InlineData("blur")]
    [InlineData("tall, intercept")]
    public void An_outlier_may_be_of_any_size(string name)
    {
        Setting setting = Settings[name]();
        Damaged<T> y = setting.Measure(seed: 1, setting.Noise, Harm.Wild, wildness: typeof(T) == typeof(float) ? 1e30 : 1e250);

        y.Solve(new AutoSolver<T>(setting.A, setting.Options)).IsNear(setting.Signal(1), setting.Noise);

        Assert.Equal(y.IsWild, y.Outliers);
    }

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

    [Fact]
    public void An_entry_that_only_clipped_rows_see_reaches_their_level_and_claims_no_error()
    {
        double[][] a = [.. Layouts.Identity(30), .. Layouts.Identity(30)];
        double[] s = [5, 0.5, -0.4, .. new double[27]];
        double[] y = [.. new Problem<T>(a, s, noise: 0.01).Y.Select(value => Math.Min(value, 1))];

        Answer answer = new AutoSolver<T>(a.ToDense<T>()).Run(y, new() { ClipLevel = 1 });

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
        var y = new Damaged<T>(a.Measure(picture), noise: 0.003, harm);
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

    /// <summary>Three signals on the support of one.</summary>
    private static double[] Joint(double[] s) =>
        [.. from copy in Enumerable.Range(1, 3) from size in s select size * Math.Cos(9 * copy * size)];

    private static Setting Dense(double[][] a, int sparsity) => new(a.ToDense<T>(), seed => Planted.Signal(a[0].Length, sparsity, seed));

    private sealed record Setting(SensingOperator<T> A, Func<int, double[]> Signal)
    {
        public AutoOptions Options { get; init; } = new();

        public double Noise { get; init; } = 0.02;

        public Damaged<T> Measure(int seed, double noise, Harm harm, double wildness = 10)
        {
            double[] clean = [.. Signal(seed).Chunk(A.Columns).SelectMany(s => A.Measure(s))];
            double offset = Options.Intercept ? Plain.Norm(clean) / Math.Sqrt(clean.Length) : 0;
            return new([.. clean.Select(value => value + offset)], noise, harm, seed, A.IsComplex ? 2 : 1, wildness);
        }
    }
}
