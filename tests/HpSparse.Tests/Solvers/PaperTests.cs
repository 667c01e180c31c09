using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class PaperTestsInSingle : PaperTests<float>;

public sealed class PaperTestsInDouble : PaperTests<double>;

/// <summary>The paper's methods against the reference. Long runs are chaotic, so they are compared by their statistics.</summary>
public abstract class PaperTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const double Mu = 0.1;

    private static readonly double Rounding = Numbers.Epsilon<T>();

    [Theory]
    [MemberData(nameof(Methods.OfThePaper), MemberType = typeof(Methods))]
    public void Each_step_is_the_references(Method method)
    {
        foreach (Attractor attractor in Enum.GetValues<Attractor>())
        {
            foreach ((int rows, int columns) in new[] { (1, 3), (3, 7), (13, 37), (23, 131) })
            {
                var problem = new Problem<T>(Planted.Gaussian(rows, columns), 2, noise: 0.01);
                (AttractionOptions options, ReferenceRecursion reference) = Pair(method, problem, attractor, kappa: 1e-4);
                HoldsStepByStep(problem, options with { MaxIterations = 50 }, reference);
            }
        }
    }

    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(2, 1)]
    [InlineData(5, 0.9)]
    [InlineData(17, 0.6)]
    public void Any_window_is_the_references_even_one_longer_than_the_matrix(int window, double forgetting)
    {
        var problem = new Problem<T>(Planted.Gaussian(13, 37), 2);
        var options = new EfwLmsOptions
        {
            Alpha = 10,
            Kappa = 1e-4,
            Mu = Mu,
            Tolerance = 0,
            MaxIterations = 50,
            Window = window,
            Forgetting = forgetting
        };

        HoldsStepByStep(problem, options, ReferenceLms.EfwLms(problem.A, new(10, 1e-4), Mu, window, forgetting));
    }

    [Theory]
    [MemberData(nameof(Methods.OfThePaper), MemberType = typeof(Methods))]
    public void Given_values_are_taken_literally_in_any_units(Method method)
    {
        const double Matrix = 3e4, Signal = 7e-3;
        var problem = new Problem<T>(Planted.Gaussian(13, 37).Scaled((_, _) => Matrix), Planted.Signal(37, 2).Times(Signal));
        (AttractionOptions options, ReferenceRecursion reference) =
            Pair(method, problem, default, 1e-4 * Signal * Signal, 10 / Signal, Matrix * Matrix);

        HoldsStepByStep(problem, options with { MaxIterations = 50 }, reference, Signal);
    }

    [Theory]
    [MemberData(nameof(Methods.OfThePaper), MemberType = typeof(Methods))]
    public void A_short_run_is_the_references(Method method)
    {
        var problem = Problem<T>.Easy();
        foreach (Attractor attractor in Enum.GetValues<Attractor>())
        {
            (AttractionOptions options, ReferenceRecursion reference) = Pair(method, problem, attractor, kappa: 1e-4);

            Answer answer = problem.Solve(options with { MaxIterations = 12 });

            Expect.Close<double>(reference.Solve(problem.Y, 0, 12), answer.Estimate, 30 * Rounding);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.OfThePaper), MemberType = typeof(Methods))]
    public void Long_runs_have_the_references_mean_error(Method method)
    {
        (double kappa, int iterations) = method is Method.Zap ? (5e-4, 400) : (3e-5, 5000);
        (AttractionOptions options, ReferenceRecursion reference) = Pair(method, Problem<T>.Easy(), default, kappa);
        SparseSolver<T> solver = Problem<T>.Easy().Prepare(options with { MaxIterations = iterations });
        double expected = 0, found = 0;
        for (int seed = 0; seed < 6; seed++)
        {
            var problem = Problem<T>.Easy(noise: 3e-3, seed);
            expected += Plain.Distance(reference.Solve(problem.Y, 0, iterations), problem.Signal) / 6;
            found += solver.Run(problem.Y).Error(problem.Signal) / 6;
        }

        Assert.InRange(expected, 1e-3, 0.1);
        Expect.Close(expected, found, 0.05 * expected);
    }

    [Theory]
    [MemberData(nameof(Methods.OfThePaper), MemberType = typeof(Methods))]
    public void The_papers_stop_rule_ends_at_the_first_small_step(Method method)
    {
        var problem = Problem<T>.Easy();
        (AttractionOptions options, ReferenceRecursion reference) =
            Pair(method, problem, default, kappa: method is Method.Zap ? 5e-4 : 2e-6);
        reference.Start(problem.Y);
        double tolerance = 1.001 * Enumerable.Range(0, 20).Min(_ => reference.Step());
        reference.Solve(problem.Y, tolerance, 1000);

        SolveResult result = problem.Solve(
            (options is LmsFamilyOptions rows ? rows with { JudgeEachRow = true } : options) with { Tolerance = tolerance }).Result;

        Assert.InRange(reference.Iterations, 2, 20);
        Assert.Equal((SolveStatus.Converged, reference.Iterations), (result.Status, result.Iterations));
    }

    [Fact]
    public void The_presets_are_the_published_values()
    {
        Assert.Equal(new ZapOptions { Alpha = 10, Kappa = 5e-4, Tolerance = 1e-4, MaxIterations = 1000 }, ZapOptions.Paper);
        Assert.Equal(new LmsOptions { Alpha = 10, Kappa = 2e-6, Mu = 0.1, Tolerance = 1e-4, MaxIterations = 100_000, JudgeEachRow = true },
            LmsOptions.Paper);
        Assert.Equal(
            new EfwLmsOptions
            {
                Alpha = 10,
                Kappa = 2e-6,
                Mu = 0.1,
                Tolerance = 1e-4,
                MaxIterations = 100_000,
                JudgeEachRow = true,
                Window = 4,
                Forgetting = 0.8
            },
            EfwLmsOptions.Paper);
        Assert.Equal(
            new NlmsOptions
            {
                Alpha = 10,
                Kappa = 2e-6,
                Mu = 0.5,
                Beta = 0.01,
                Tolerance = 1e-4,
                MaxIterations = 100_000,
                JudgeEachRow = true
            },
            NlmsOptions.Paper);
        Assert.Equal(Attractor.PiecewiseLinear, ZapOptions.Paper.Attractor);
    }

    [Theory]
    [InlineData(Method.Zap, 16)]
    [InlineData(Method.EfwLms, 16)]
    [Trait("Length", "Long")]
    public void Near_the_recovery_limit_the_defaults_find_most_signals(Method method, int count)
    {
        DenseMatrix<T> a = SensingOperator.Gaussian<T>(200, 1000, seed: 1);
        SparseSolver<T> solver = method.Defaults().For(a);

        int found = Enumerable.Range(0, count).Count(seed =>
        {
            double[] signal = [.. Structured.Ones(1000, 73, seed).Zip(new Random(100 + seed).Gaussians(1000), (one, value) => one * value)];
            return solver.Run(a.Measure(signal)).Error(signal) < 0.2;
        });

        Assert.InRange(found, 0.6 * count, count);
    }

    [Theory]
    [MemberData(nameof(Methods.OfThePaper), MemberType = typeof(Methods))]
    public void The_defaults_converge_with_every_attractor(Method method)
    {
        var problem = Problem<T>.Easy();

        Assert.All(Enum.GetValues<Attractor>(),
            attractor => problem.Solve((AttractionOptions)method.Defaults() with { Attractor = attractor }).IsNear(problem.Signal, 1e-3));
    }

    /// <summary>
    /// Each step starts from the library's own previous estimate, so that an entry that rounds across zero cannot part the two.
    /// </summary>
    private static void HoldsStepByStep(Problem<T> problem, AttractionOptions options, ReferenceRecursion reference, double unit = 1)
    {
        List<double[]> iterates = problem.Prepare(options).Iterates(problem.Y);

        Assert.Equal(options.MaxIterations, iterates.Count);
        reference.Start(problem.Y);
        foreach (double[] iterate in iterates)
        {
            reference.Step();
            Expect.Close<double>(reference.Estimate, iterate, 30 * Rounding * unit);
            iterate.CopyTo(reference.Estimate, 0);
        }
    }

    private static (AttractionOptions Options, ReferenceRecursion Reference) Pair(
        Method method, Problem<T> problem, Attractor attractor, double kappa, double alpha = 10, double rowEnergy = 1)
    {
        var attraction = new ReferenceAttraction(alpha, kappa, Enum.Parse<AttractionShape>(attractor.ToString()));
        double mu = Mu / rowEnergy, beta = 0.3 * rowEnergy;
        (AttractionOptions Options, ReferenceRecursion Reference) pair = method switch
        {
            Method.Zap => (new ZapOptions(), new ReferenceZap(problem.A, attraction)),
            Method.Lms => (new LmsOptions { Mu = mu }, ReferenceLms.Lms(problem.A, attraction, mu)),
            Method.Nlms => (new NlmsOptions { Mu = 0.5, Beta = beta }, ReferenceLms.Nlms(problem.A, attraction, 0.5, beta)),
            _ => (new EfwLmsOptions { Mu = mu }, ReferenceLms.EfwLms(problem.A, attraction, mu, 4, 0.8)),
        };
        return (pair.Options with { Attractor = attractor, Alpha = alpha, Kappa = kappa, Tolerance = 0 }, pair.Reference);
    }
}
