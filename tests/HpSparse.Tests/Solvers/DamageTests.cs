using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class DamageTestsInSingle : DamageTests<float>;

public sealed class DamageTestsInDouble : DamageTests<double>;

public sealed class DamageSettings() : TheoryData<string>(DamageTests<double>.Names);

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
        ["tall, K given"] = () => Dense(Structured.Chain(150, 20, 0.5), 4) with { Options = new() { Sparsity = 4 } },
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

    internal static IEnumerable<string> Names => Settings.Keys;

    /// <summary>An eighth of the rows is worth 7% of the error, and weights that spread are worth more than even ones.</summary>
    [Theory]
    [ClassData(typeof(DamageSettings))]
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
    [ClassData(typeof(DamageSettings))]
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
