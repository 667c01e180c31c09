using System.Runtime.CompilerServices;
using HpSparse.Reference;
using HpSparse.Solvers.Auto;
using HpSparse.Solvers.Engine;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class SolveOnceTestsInSingle : SolveOnceTests<float>;

public sealed class SolveOnceTestsInDouble : SolveOnceTests<double>;

/// <summary><see cref="AutoSolver.SolveOnce"/>.</summary>
public abstract class SolveOnceTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly double[][] A = Planted.Gaussian(120, 500);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_clean_signal_is_exact_without_a_factorisation(bool intercept)
    {
        var problem = new Problem<T>(A.Scaled((_, column) => 1 + (column % 7)), 12);
        double[] y = [.. problem.Y.Select(value => value + (intercept ? 1 : 0))];
        var options = new AutoOptions { Intercept = intercept };

        (Answer answer, long bytes) = Once(problem.A.ToDense<T>(), y, options);

        answer.IsExactly<T>(problem.Signal);
        Assert.InRange(bytes / Unsafe.SizeOf<T>(), 0, (intercept ? 3.2 : 1.2) * 120 * 500);
    }

    [Fact]
    public void Under_noise_it_is_as_accurate_as_a_prepared_solver()
    {
        DenseMatrix<T> a = A.ToDense<T>();
        var solver = new AutoSolver<T>(a);
        Problem<T>[] problems = [.. Enumerable.Range(0, 20).Select(seed => new Problem<T>(A, 15, noise: 0.005, seed))];

        Answer[] once = [.. problems.Select(problem => Once(a, problem.Y).Answer)], prepared = [.. problems.Select(p => solver.Run(p.Y))];

        Assert.NotEqual(prepared[0], once[0]);
        double Total(Answer[] answers) => answers.Zip(problems, (answer, problem) => answer.Error(problem.Signal)).Sum();
        Assert.InRange(Total(once) / Total(prepared), 0.9, 1.05);
        Assert.InRange(once.Sum(answer => answer.Result.EstimatedError!.Value) / Total(once), 0.7, 1.5);
    }

    [Fact]
    public void Any_doubt_gives_the_prepared_solvers_very_answer()
    {
        double[][] twins = Plain.Build(120, 500, (row, column) => A[row][column / 2] + (0.3 * A[row][250 + (column / 2)] * (column % 2)));
        Problem<T>[] problems =
        [
            new(A, 50), new(A, 40, noise: 0.02), new(A, 500), new(twins[..100], 5, noise: 0.005),
            new(A.Scaled((row, _) => 1 + (row % 4)), 5, noise: 0.005), new(Planted.Gaussian(100, 120), 5, noise: 0.005),
            new([.. A[..60], .. A[..60]], 5, noise: 0.005), new(A[..40], 2, noise: 0.001),
        ];

        Assert.All(problems, problem => Assert.Equal(problem.Solve(new AutoOptions()), Once(problem.A.ToDense<T>(), problem.Y).Answer));
    }

    [Fact]
    public void Rows_or_columns_that_do_not_look_random_are_factorised()
    {
        // The last has too few twin columns to show in its singular values.
        double[][] alike = Plain.Build(120, 500, (row, column) => A[row][column < 72 && column % 2 == 1 ? column - 1 : column]);
        double[][][] refused = [A.Scaled((row, _) => 1 + (row % 4)), Plain.Build(120, 500, (row, column) => A[row][column] + 0.03), alike];

        Assert.NotNull(AutoPlan<T>.Unfactorized(A.ToDense<T>(), new()));
        Assert.All(refused, a => Assert.Null(AutoPlan<T>.Unfactorized(a.ToDense<T>(), new())));
    }

    [Fact]
    public void A_crowded_answer_is_not_kept_however_small_its_error()
    {
        var problem = new Problem<T>(A, [.. new Random(3).Gaussians(42, 0.16), .. new double[458]], noise: 0.008);

        Assert.Equal(problem.Solve(new AutoOptions { Noise = 0.008 }), Once(A.ToDense<T>(), problem.Y, new() { Noise = 0.008 }).Answer);
    }

    [Fact]
    public void Twin_columns_that_the_survey_misses_are_not_exact()
    {
        double[][] a = Plain.Build(120, 500, (row, column) => A[row][column == 1 ? 0 : column]);
        double[] signal = Planted.Signal(500, 8);
        signal[0] = 0.5;

        Answer answer = Once(a.ToDense<T>(), Plain.Multiply(a, signal)).Answer;

        Assert.Equal(SolveStatus.Converged, answer.Status);
        Assert.Equal(new AutoSolver<T>(a.ToDense<T>()).Run(Plain.Multiply(a, signal)), answer);
    }

    [Fact]
    public void Options_limits_and_bad_input_are_as_for_a_prepared_solver()
    {
        var problem = new Problem<T>(A, 12, noise: 0.005);
        DenseMatrix<T> a = A.ToDense<T>();
        T[] s = [.. Enumerable.Repeat(T.One, 500)], poisoned = [T.NaN, .. new T[119]];
        using var source = new CancellationTokenSource();

        Assert.Equal(5, Once(a, problem.Y, new() { Sparsity = 5 }).Answer.NonZeros);
        Assert.InRange(Once(a, problem.Y, new() { Sparsity = 110 }).Answer.NonZeros, 12, 110);
        Assert.Equal(SolveStatus.IterationLimit, Once(a, problem.Y, new() { MaxIterations = 2 }).Answer.Status);
        Assert.Equal(SolveStatus.InvalidInput, AutoSolver.SolveOnce<T>(a, poisoned, s).Status);
        Assert.All(s, value => Assert.Equal(T.One, value));
        SolveControl<T> cancelling = new() { CancellationToken = source.Token, Observer = _ => source.Cancel() };
        Assert.Equal(SolveStatus.Cancelled, AutoSolver.SolveOnce<T>(a, problem.Y.To<T>(), s, control: cancelling).Status);
        Assert.Throws<ArgumentException>("s", () => AutoSolver.SolveOnce<T>(a, poisoned, new T[499]));
        Assert.Throws<ArgumentOutOfRangeException>(() => AutoSolver.SolveOnce<T>(a, poisoned, s, new() { Noise = -1 }));
    }

    [Fact]
    public void The_second_loop_gets_what_is_left_of_the_time()
    {
        TimeSpan second = TimeSpan.FromSeconds(1);

        Assert.Equal(2 * second, Limits.Left(3 * second, second));
        Assert.Equal(TimeSpan.Zero, Limits.Left(second, 3 * second));
        Assert.Equal(Timeout.InfiniteTimeSpan, Limits.Left(Timeout.InfiniteTimeSpan, second));
    }

    private static (Answer Answer, long Bytes) Once(SensingOperator<T> a, double[] measurements, AutoOptions? options = null)
    {
        T[] y = measurements.To<T>(), s = new T[a.Columns];
        long before = GC.GetAllocatedBytesForCurrentThread();
        SolveResult result = AutoSolver.SolveOnce<T>(a, y, s, options);
        long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        return (new Answer(result, s.ToDoubles()), bytes);
    }
}
