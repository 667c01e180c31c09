using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class PriorTestsInSingle : PriorTests<float>;

public sealed class PriorTestsInDouble : PriorTests<double>;

/// <summary>Signs, groups and joint signals.</summary>
public abstract class PriorTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly AutoOptions NonNegative = new() { Prior = new() { NonNegative = true } };

    [Fact]
    public void The_sign_lets_more_entries_be_recovered()
    {
        DenseMatrix<T> a = Planted.Gaussian(100, 500).ToDense<T>();
        double[][] signals = [.. Enumerable.Range(1, 12).Select(seed => Array.ConvertAll(Planted.Signal(500, 41, seed), Math.Abs))];
        int Recovered(AutoOptions options) =>
            options.For(a).RunBatch([.. signals.Select(s => a.Measure(s))]).Count(x => x.Status == SolveStatus.Exact);

        Assert.InRange(Recovered(NonNegative), Recovered(new()) + 4, 12);
    }

    [Fact]
    public void No_entry_is_negative_in_any_stage_or_status()
    {
        double[][][] matrices = [Planted.Gaussian(43, 101), Planted.Blur(43, 101, 2), Planted.Gaussian(43, 17), Structured.Rays(8)];
        AutoOptions[] options =
        [
            NonNegative, NonNegative with { MaxIterations = 0 }, NonNegative with { MaxIterations = 2 }, NonNegative with { Sparsity = 6 },
            NonNegative with { Intercept = true }, new() { Prior = new() { NonNegative = true, JointSignals = 2 } },
        ];
        foreach ((double[][] a, AutoOptions option) in matrices.SelectMany(a => options.Select(option => (a, option))))
        {
            SparseSolver<T> solver = option.For(a.ToDense<T>());
            double[] mixed = Planted.Signal(solver.Columns, 5), y = [.. mixed.Chunk(a[0].Length).SelectMany(s => Plain.Multiply(a, s))];
            double[][] estimates =
            [
                solver.Run(y).Estimate, solver.Run(new Random(1).Gaussians(solver.Rows)).Estimate, .. solver.Iterates(y, start: mixed),
                solver.Run(y, start: mixed).Estimate, solver.Run(y, new() { TimeLimit = TimeSpan.Zero }, mixed).Estimate,
            ];
            Assert.All(estimates, estimate => Assert.InRange(estimate.Min(), 0, double.MaxValue));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Named_groups_of_any_sizes_and_places_are_recovered_beyond_the_plain_limit(bool nonNegative)
    {
        int[] labels = [.. Enumerable.Range(0, 400).Select(unknown => -7 * (unknown % 70))];
        double[] s = [.. new Random(1).Gaussians(400).Select((value, i) => labels[i] % 9 != 0 ? 0 : nonNegative ? Math.Abs(value) : value)];
        var problem = new Problem<T>(Planted.Gaussian(80, 400), s);

        problem.Solve(new AutoOptions { Prior = new() { Groups = labels, NonNegative = nonNegative } }).IsExactly<T>(s, 1000);
        Assert.NotEqual(SolveStatus.Exact, problem.Solve(new AutoOptions()).Status);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Joint_signals_are_recovered_beyond_the_plain_limit_even_if_one_is_silent(int kind)
    {
        SensingOperator<T> a = kind switch
        {
            0 => Planted.Gaussian(64, 256).ToDense<T>(),
            1 => SensingOperator.Dct<T>(64, 256, seed: 1),
            _ => Complexes.Gaussian(64, 256).ToDense<T>(),
        };
        double[][] signals = JointSignals(a, sparsity: 38, count: 6);
        Array.Clear(signals[2]);

        Answer answer = new AutoSolver<T>(a, new() { Prior = new() { JointSignals = 6 } }).Run([.. signals.SelectMany(s => a.Measure(s))]);

        answer.IsNear([.. signals.SelectMany(s => s)], 1000 * Numbers.Epsilon<T>());
        Assert.Equal((SolveStatus.Exact, 38), (answer.Status, answer.Result.SupportSize));
    }

    [Theory]
    [InlineData(43, 101, null)]
    [InlineData(43, 101, 5)]
    [InlineData(90, 30, null)]
    public void Noisy_joint_signals_with_offsets_come_near_the_fit_that_knows_the_support(int rows, int columns, int? sparsity)
    {
        double[][] a = Planted.Gaussian(rows, columns), signals = JointSignals(a.ToDense<T>(), sparsity: 5, count: 4);
        Problem<T>[] problems = [.. signals.Select((s, seed) => new Problem<T>(a, s, noise: 0.02, seed))];
        double[] truth = [.. signals.SelectMany(s => s)], known = [.. problems.SelectMany(p => Plain.Fit(a, p.Y, p.Support))];
        var options = new AutoOptions { Prior = new() { JointSignals = 4 }, Intercept = true, Sparsity = sparsity };

        Answer answer = problems[0].Prepare(options).Run([.. problems.SelectMany((p, offset) => p.Y.Select(value => value + offset))]);

        answer.IsNear(truth, 1.2 * Plain.Distance(known, truth) / Plain.Norm(truth));
        Assert.InRange(answer.Result.SupportSize!.Value, 5, sparsity ?? 6);
        Expect.Close(1.5, answer.Result.Intercept!.Value, 0.01);
        Assert.InRange(answer.Result.EstimatedError!.Value / answer.Error(truth), 0.5, 2);
    }

    [Theory]
    [InlineData(false, 1, 16)]
    [InlineData(true, 1, 24)]
    [InlineData(false, 6, 36)]
    [InlineData(true, 4, 38)]
    public void Joint_signals_may_be_mixtures_of_a_few_of_unequal_strength(bool isComplex, int sources, int sparsity)
    {
        SensingOperator<T> a = isComplex ? Complexes.Gaussian(64, 256).ToDense<T>() : Planted.Gaussian(64, 256).ToDense<T>();
        double[][] mixing = Planted.Gaussian(6, sources).Scaled((_, source) => Math.Pow(4, -source));
        double[][] signals = Planted.Times(mixing, JointSignals(a, sparsity, sources));
        signals = [.. signals.Select((s, i) => isComplex ? s.Joined().Select(z => z * Complex.FromPolarCoordinates(1, i)).Pairs() : s)];

        Answer answer = new AutoSolver<T>(a, new() { Prior = new() { JointSignals = 6 } }).Run([.. signals.SelectMany(s => a.Measure(s))]);

        answer.IsNear([.. signals.SelectMany(s => s)], 1000 * Numbers.Epsilon<T>());
    }

    [Fact]
    public void Joint_signals_under_a_blur_do_as_well_as_separate_ones()
    {
        double[][] a = Planted.Blur(100, 200, 2), signals = JointSignals(a.ToDense<T>(), sparsity: 28, count: 4);
        double[][] ys = [.. signals.Select((s, seed) => new Problem<T>(a, s, noise: 1e-4, seed).Y)];
        double[] truth = [.. signals.SelectMany(s => s)];
        double[] separate = [.. new AutoSolver<T>(a.ToDense<T>()).RunBatch(ys).SelectMany(answer => answer.Estimate)];

        new AutoSolver<T>(a.ToDense<T>(), new() { Prior = new() { JointSignals = 4 } }).Run([.. ys.SelectMany(y => y)])
            .IsNear(truth, 1.2 * Plain.Distance(separate, truth) / Plain.Norm(truth));
    }

    [Fact]
    public void Joint_signals_on_twin_columns_are_not_exact()
    {
        double[][] easy = Planted.Gaussian(43, 101), signals = JointSignals(easy.ToDense<T>(), sparsity: 5, count: 3);
        int used = Array.FindIndex(signals[0], value => value != 0), unused = Array.IndexOf(signals[0], 0);
        DenseMatrix<T> a = Plain.Build(43, 101, (row, column) => easy[row][column == unused ? used : column]).ToDense<T>();

        Answer answer = new AutoSolver<T>(a, new() { Prior = new() { JointSignals = 3 } }).Run([.. signals.SelectMany(s => a.Measure(s))]);

        Assert.Equal(SolveStatus.Converged, answer.Status);
    }

    [Fact]
    public void Close_directions_are_told_apart_from_several_snapshots()
    {
        // An array of 24 sensors, and a grid of directions that is five times as fine as its beam.
        Complex[][] steering = [.. ReferenceComplex.Dft(1, 120).Take(24)];
        double[][] signals =
            [.. Enumerable.Range(1, 5).Select(seed => Complexes.Draw(120, seed).Select((z, i) => i is 20 or 26 or 80 ? z : 0).Pairs())];
        DenseMatrix<T> a = steering.ToDense<T>();
        double[] y = [.. signals.SelectMany(s => a.Measure(s)).Zip(new Random(9).Gaussians(240, 0.005), (value, noise) => value + noise)];

        new AutoSolver<T>(a, new() { Prior = new() { JointSignals = 5 } }).Run(y).IsNear([.. signals.SelectMany(s => s)], 0.03);
    }

    [Fact]
    public void A_combination_without_a_meaning_is_refused()
    {
        DenseMatrix<T> a = Planted.Gaussian(10, 32).ToDense<T>();
        Expect.Refusal("no sign", () => NonNegative.For(ComplexOperator.FromReal(a)));
        Expect.Refusal("either sign", () => NonNegative.For(a.Compose(Basis.Haar<T>(32))));
        Expect.Refusal("one label for each", () => new AutoSolver<T>(a, new() { Prior = new() { Groups = [1, 2] } }));
        Expect.Refusal("JointSignals is 0", () => new AutoSolver<T>(a, new() { Prior = new() { JointSignals = 0 } }));
        Expect.Refusal("working memory", () => new AutoSolver<T>(a, new() { Prior = new() { JointSignals = int.MaxValue } }));
    }

    private static double[][] JointSignals(SensingOperator<T> a, int sparsity, int count)
    {
        int parts = a.IsComplex ? 2 : 1;
        double[] support = Planted.Signal(a.Columns / parts, sparsity);
        return [.. Enumerable.Range(1, count).Select(seed =>
            new Random(seed).Gaussians(a.Columns).Select((value, i) => support[i / parts] == 0 ? 0 : value).ToArray())];
    }
}
