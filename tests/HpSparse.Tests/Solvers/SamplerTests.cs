using HpSparse.Reference;
using HpSparse.Solvers.Auto;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Posterior;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

/// <summary>The sampler against the posterior itself, on problems small enough to enumerate.</summary>
public sealed class SamplerTests
{
    public enum Kind
    {
        Wide,
        Tall,
        KnownNoise,
        NonNegative,
        Groups,
        Joint,
        Complex,
    }

    [Theory]
    [Trait("Length", "Long")]
    [InlineData(Kind.Wide)]
    [InlineData(Kind.Tall)]
    [InlineData(Kind.KnownNoise)]
    [InlineData(Kind.NonNegative)]
    [InlineData(Kind.Groups)]
    [InlineData(Kind.Joint)]
    [InlineData(Kind.Complex)]
    public void A_long_walk_has_the_moments_of_the_posterior(Kind kind)
    {
        (int rows, int columns) = kind is Kind.Wide or Kind.Joint ? (6, 7) : kind is Kind.Groups or Kind.Complex ? (14, 12) : (12, 7);
        double[][] a = Alike(rows, columns, kind == Kind.Complex);
        int signals = kind == Kind.Joint ? 3 : 1, size = kind == Kind.Groups ? 3 : kind == Kind.Complex ? 2 : 1;
        double[] signal = [.. Enumerable.Range(0, columns).Select(j => j is 2 ? 1 : j is 5 ? 0.5 : 0)];
        double[][] ys =
            [.. Enumerable.Range(1, signals).Select(seed => new Problem<double>(a, signal.Times(1.0 / seed), noise: 0.1, seed).Y)];
        var options = new AutoOptions
        {
            Noise = kind == Kind.KnownNoise ? 0.1 : null,
            Prior = new()
            {
                NonNegative = kind == Kind.NonNegative,
                JointSignals = signals,
                Groups = kind == Kind.Groups ? [.. Enumerable.Range(0, columns).Select(j => j / size)] : null,
            },
        };
        SensingOperator<double> matrix = a.ToDense<double>();
        var plan = AutoPlan<double>.Of(kind == Kind.Complex ? new UserOperator<double>(matrix) { ClaimsComplex = true } : matrix, options);
        Model model = plan.Sampler!.Model;
        double odds = 1.0 / (model.Backgrounds.Length - 1);
        var reference = new ReferenceEnumeration(a, Model.Slabs, model.Backgrounds[..model.Levels], odds, model.Capacity)
        {
            GroupSize = size,
            IsNonNegative = kind == Kind.NonNegative,
            Noise = options.Noise * options.Noise,
        };

        (double[] mean, double[] deviation, double[] probability) = reference.Solve(ys);
        (double[] Mean, double[] Deviation, double[] Probability) found = Walk(plan, [.. ys.SelectMany(y => y)]);

        Assert.InRange(probability.Count(chance => chance is > 0.1 and < 0.9), 1, columns);
        Expect.Close<double>(probability, found.Probability, 0.03);
        Expect.Close<double>(mean, found.Mean, 0.08 * deviation.Max());
        Expect.Close<double>(deviation, found.Deviation, 0.08 * deviation.Max());
    }

    [Fact]
    public void Flips_leave_a_support_as_if_it_had_been_built_afresh()
    {
        var plan = AutoPlan<double>.Of(Alike(30, 40, isComplex: false).ToDense<double>(), new AutoOptions());
        var set = new WorkingSet<double>(plan.Sampler!);
        var prior = new Hyperparameters(Slab: 1e4, Level: 3);
        var random = new Random(1);
        set.Load(random.Gaussians(30), outside: 0, noiseVariance: null);
        set.TryStart(new double[40], prior, default);
        for (int flip = 0; flip < 1000; flip++)
        {
            set.Support.TryFlip(random.Next(40));
        }

        double[] flipped = Snapshot();
        set.Support.Reset(prior, [.. set.Support.Columns]);

        Expect.Close<double>(Snapshot(), flipped, 1e-7);

        double[] Snapshot() =>
        [
            set.Support.Misfit, set.Support.LogVolume, .. set.Support.Means[0], .. set.Support.Variances, .. set.Support.Room[0],
            .. set.Support.Correlations[0],
        ];
    }

    /// <summary>Unit columns, each much like the one before it; if complex, as the real matrix that acts on pairs.</summary>
    private static double[][] Alike(int rows, int columns, bool isComplex)
    {
        int parts = isComplex ? 2 : 1;
        double[][] draws = Planted.Gaussian(columns / parts, rows);
        for (int j = 1; j < draws.Length; j++)
        {
            Plain.Add(1.5 / Plain.Norm(draws[j - 1]), draws[j - 1], draws[j]);
        }

        return Plain.Build(rows, columns, (i, j) =>
            (j % parts == 0 ? draws[j / parts][i] : (i % 2 == 0 ? -1 : 1) * draws[j / parts][i ^ 1]) / Plain.Norm(draws[j / parts]));
    }

    /// <summary>The moments of a walk that is far longer than a solve can afford, in the units of y.</summary>
    private static (double[] Mean, double[] Deviation, double[] Probability) Walk(AutoPlan<double> plan, double[] y)
    {
        const int Rounds = 20_000;
        AutoRecovery<double> problem = plan.CreateSlots(alone: true)();
        var set = new WorkingSet<double>(plan.Sampler!);
        int length = plan.Design.Columns, columns = plan.Sampler!.Scales.Length;
        problem.Begin(0, y, new double[length], default, default);
        new PosteriorEstimator<double>(plan, set, refitter: null!).Load(problem);
        set.TryStart(new double[length], Hyperparameters.Tempered, default);
        var hyperprior = new Hyperprior(plan.Sampler.Model, set.Gram, set.Support, set.Flips);
        var moments = new Moments(plan.Sampler.Model, set.Gram, set.Support, columns);
        var walk = new Walk(set.Support, set.Flips, moments, columns);
        SplitMix random = default;
        for (int round = 0; round < Rounds; round++)
        {
            hyperprior.Redraw(set.Noise, ref random);
            walk.Run(duration: 2, set.Noise, ref random, default(Limits));
        }

        double unit = 1 / problem.FromSignalUnits(1);
        IEnumerable<int> entries = Enumerable.Range(0, length);
        return (
            [.. entries.Select(i => unit * moments.Mean(i / columns, i % columns))],
            [.. entries.Select(i => unit * Math.Sqrt(moments.Variance(i / columns, i % columns)))],
            [.. entries.Take(columns).Select(moments.Probability)]);
    }
}
