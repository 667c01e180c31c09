using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class AmbiguityTestsInSingle : AmbiguityTests<float>;

public sealed class AmbiguityTestsInDouble : AmbiguityTests<double>;

/// <summary>The default solver under noise, on columns that resemble one another, where many supports fit.</summary>
public abstract class AmbiguityTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly double[][] Wavelet =
        Plain.Build(100, 100, (row, column) => (1 - Math.Pow((row - column) / 3.0, 2)) * Math.Exp(-Math.Pow(row - column, 2) / 18));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_average_beats_the_best_single_support_and_knows_its_error(bool knowsNoise)
    {
        const double Noise = 0.04;
        var solver = new AutoSolver<T>(Wavelet.ToDense<T>(), new() { Noise = knowsNoise ? Noise : null });
        var single = new AutoSolver<T>(Wavelet.ToDense<T>(), new() { Sparsity = 12 });
        Problem<T>[] problems = [.. Enumerable.Range(0, 120).Select(seed => new Problem<T>(Wavelet, 12, Noise, seed))];
        Answer[] answers = Array.ConvertAll(problems, problem => solver.Run(problem.Y));

        double error = RootMeanSquare(answers.Zip(problems, (answer, problem) => answer.Error(problem.Signal)));

        Assert.InRange(error / RootMeanSquare(problems.Select(problem => single.Run(problem.Y).Error(problem.Signal))), 0, 0.85);
        Assert.InRange(RootMeanSquare(answers.Select(answer => answer.Result.EstimatedError!.Value)) / error, 0.7, 1.4);
        Assert.InRange(RootMeanSquare(answers.Select(answer => answer.Result.NoiseLevel!.Value)) / Noise, 0.9, 1.1);
        Assert.InRange(answers.Average(answer => answer.Result.SupportSize!.Value), 3, 12);
    }

    [Fact]
    public void Much_noise_gives_a_better_answer_than_zero_and_is_still_measured()
    {
        double[][] a = Structured.Chain(50, 150);
        var solver = new AutoSolver<T>(a.ToDense<T>());
        Problem<T>[] problems = [.. Enumerable.Range(0, 20).Select(seed => new Problem<T>(a, 5, noise: 0.08, seed))];
        Answer[] answers = Array.ConvertAll(problems, problem => solver.Run(problem.Y));

        Assert.InRange(RootMeanSquare(answers.Zip(problems, (answer, problem) => answer.Error(problem.Signal))), 0, 0.9);
        Assert.InRange(RootMeanSquare(answers.Select(answer => answer.Result.NoiseLevel!.Value)), 0.06, 0.1);
    }

    [Theory]
    [InlineData(80, 60)]
    [InlineData(60, 1500)]
    public void A_faint_background_is_not_written_off_as_noise(int rows, int columns)
    {
        double[][] a = Structured.Chain(rows, columns);
        var solver = new AutoSolver<T>(a.ToDense<T>());

        double missed = RootMeanSquare(Enumerable.Range(0, 10).Select(seed =>
        {
            double[] signal = Structured.Spaced(columns, 3, seed);
            Plain.Add(0.1 / Math.Sqrt(columns), new Random(seed).Gaussians(columns), signal);
            double[] estimate = solver.Run(new Problem<T>(a, signal, noise: 1e-3, seed).Y).Estimate;
            return Plain.Distance(Plain.Multiply(a, estimate), Plain.Multiply(a, signal));
        }));

        // The three entries alone would miss by 0.1, and least squares by 0.008.
        Assert.InRange(missed, 0, 0.03);
    }

    [Fact]
    public void A_working_set_of_a_wide_matrix_holds_the_twins_of_its_members()
    {
        double[][] a = Structured.Chain(100, 2000, neighbours: 0.99);
        var solver = new AutoSolver<T>(a.ToDense<T>());
        Problem<T>[] problems = [.. Enumerable.Range(0, 30).Select(seed => new Problem<T>(a, 8, noise: 0.015, seed))];
        Answer[] answers = Array.ConvertAll(problems, problem => solver.Run(problem.Y));

        double error = RootMeanSquare(answers.Zip(problems, (answer, problem) => answer.Error(problem.Signal)));

        Assert.InRange(RootMeanSquare(answers.Select(answer => answer.Result.EstimatedError!.Value)) / error, 0.8, 1.25);
    }

    [Fact]
    public void A_matrix_free_blur_is_undone_on_a_working_set()
    {
        SparseMatrix<T> a = LargeOperators.Blur<T>();
        double[] signal = Structured.Spaced(a.Columns, 12, seed: 1);

        Answer answer = new AutoSolver<T>(a, new() { Noise = 0.005 }).Run(a.Measure(signal, noise: 0.005));

        answer.IsNear(signal, 0.01);
        Assert.Equal((12, 12), (answer.NonZeros, answer.Result.SupportSize));
    }

    [Fact]
    public void No_joint_blur_ends_far_off_while_claiming_little()
    {
        double[][] a = Planted.Blur(60, 120, 2);
        var solver = new AutoSolver<T>(a.ToDense<T>(), new() { Noise = 0.003, Prior = new() { JointSignals = 4 } });

        Assert.All(Enumerable.Range(0, 100), seed =>
        {
            double[] support = Planted.Signal(120, 10, seed);
            double[] truth = [.. new Random(seed).Gaussians(480).Select((value, i) => support[i % 120] == 0 ? 0 : value)];
            Answer answer = solver.Run([.. truth.Chunk(120).SelectMany((s, i) => new Problem<T>(a, s, noise: 0.003, (4 * seed) + i).Y)]);
            Assert.InRange(answer.Error(truth), 0, 4 * answer.Result.EstimatedError!.Value);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_known_sparsity_gets_the_best_columns_and_an_error_that_counts_the_rest(int sparsity)
    {
        double[][] a = Structured.Chain(20, 12);
        var solver = new AutoSolver<T>(a.ToDense<T>(), new() { Sparsity = sparsity });
        int[][] subsets =
            [.. from mask in Enumerable.Range(0, 1 << 12)
                where int.PopCount(mask) == sparsity
                select Enumerable.Range(0, 12).Where(column => ((mask >> column) & 1) == 1).ToArray()];

        int best = Enumerable.Range(0, 10).Count(seed =>
        {
            var problem = new Problem<T>(a, 8, noise: 0.003, seed);
            Answer answer = solver.Run(problem.Y);
            double least = subsets.Min(subset => Plain.Norm(Plain.Residual(a, Plain.Fit(a, problem.Y, subset), problem.Y)));
            Assert.InRange(answer.Result.EstimatedError!.Value / Math.Min(1, answer.Error(problem.Signal)), 0.9, 1.1);
            return answer.NonZeros == sparsity && answer.Result.RelativeResidual * Plain.Norm(problem.Y) < 1.0001 * least;
        });

        Assert.InRange(best, 9, 10);
    }

    [Fact]
    public void A_known_sparsity_never_leaves_more_than_Omp_does()
    {
        DenseMatrix<T> a = Structured.Chain(30, 900, neighbours: 0.5).ToDense<T>();
        SparseSolver<T> solver = new AutoSolver<T>(a, new() { Sparsity = 6 }), omp = new OmpSolver<T>(a, new() { Sparsity = 6 });

        Assert.All(Enumerable.Range(0, 60).Select(seed => new Random(seed).Gaussians(30)), y =>
            Assert.InRange(solver.Run(y).Result.RelativeResidual, 0, 1.0001 * omp.Run(y).Result.RelativeResidual));
    }

    [Theory]
    [InlineData(Method.Omp)]
    [InlineData(Method.Zap)]
    public void A_fit_on_one_support_claims_no_error_where_its_columns_have_twins(Method method)
    {
        var easy = Problem<T>.Easy(noise: 1e-3);
        double[][] With(int twin) => [.. easy.A.Select(row => (double[])[.. row, -2 * row[twin]])];
        double? ErrorOn(double[][] a, double[] y) => method.Refitting().For(a.ToDense<T>()).Run(y).Result.EstimatedError;

        Assert.Null(ErrorOn(Structured.Chain(43, 101), new Problem<T>(Structured.Chain(43, 101), 3, noise: 1e-3).Y));
        Assert.Null(ErrorOn(With(easy.Support[0]), easy.Y));
        Assert.NotNull(ErrorOn(With(Array.IndexOf(easy.Signal, 0)), easy.Y));
    }

    private static double RootMeanSquare(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}
