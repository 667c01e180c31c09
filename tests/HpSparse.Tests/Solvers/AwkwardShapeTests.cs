using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class AwkwardShapeTestsInSingle : AwkwardShapeTests<float>;

public sealed class AwkwardShapeTestsInDouble : AwkwardShapeTests<double>;

/// <summary>Odd shapes, odd columns and extreme units.</summary>
public abstract class AwkwardShapeTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly bool IsSingle = typeof(T) == typeof(float);

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void As_many_rows_as_unknowns_determine_any_signal(Method method)
    {
        foreach ((int rows, int columns) in new[] { (1, 1), (9, 1), (2, 2), (19, 17), (57, 19), (3001, 7) })
        {
            var problem = new Problem<T>(Planted.Gaussian(rows, columns), columns);

            problem.Solve(method.Defaults()).IsNear(problem.Signal, 1e-4);
            problem.Solve(method.Refitting()).IsNear(problem.Signal, 1e-4);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_tall_noisy_problem_gets_the_least_squares_answer(Method method)
    {
        double[][] a = Planted.Gaussian(61, 7).Scaled((row, _) => 1 + (row % 5));
        var problem = new Problem<T>(a, 7, noise: 0.01);

        Answer answer = problem.Solve(method.Defaults());

        answer.IsNear(Plain.Fit(problem.A, problem.Y, problem.Support), 1000 * Numbers.Epsilon<T>());
        Assert.Equal(SolveStatus.Converged, answer.Status);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_sparse_signal_under_a_tall_matrix_is_exact(Method method)
    {
        var problem = new Problem<T>(Planted.Gaussian(67, 29), 4);

        problem.Solve(method.Refitting()).IsExactly<T>(problem.Signal);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void One_row_is_fitted_and_proves_nothing(Method method)
    {
        foreach (int columns in new[] { 2, 3, 37 })
        {
            var problem = new Problem<T>(Planted.Gaussian(1, columns), 1);
            foreach (SolverOptions options in new[] { method.Defaults(), method.Refitting() })
            {
                Answer answer = problem.Solve(options);

                Assert.True(
                    answer.Status == SolveStatus.Converged && answer.Result.RelativeResidual < 0.01,
                    $"{columns} {options}: {answer.Result}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Zero_measurements_give_zero_at_once(Method method)
    {
        SparseSolver<T> solver = Problem<T>.Easy().Prepare(method.Defaults());
        var expected =
            new Answer(new() { Status = SolveStatus.Exact, SupportSize = 0, NoiseLevel = 0, EstimatedError = 0 }, new double[101]);

        Assert.Equal(expected, solver.Run(new double[43]));
        Assert.Equal(expected, solver.Run(new double[43].Times(-1), start: Problem<T>.Easy().Signal));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Zero_columns_get_zero(Method method)
    {
        double[] signal = Problem<T>.Easy().Signal;
        bool IsEmpty(int column) => column % 10 == 0 && signal[column] == 0;
        var problem = new Problem<T>(Planted.Gaussian(43, 101).Scaled((_, column) => IsEmpty(column) ? 0 : 1), signal);

        Answer answer = problem.Solve(method.Defaults());

        answer.IsNear(signal, 1e-3);
        Assert.All(Enumerable.Range(0, 101).Where(IsEmpty), column => Assert.Equal(0, answer.Estimate[column]));
        problem.Solve(method.Refitting()).IsExactly<T>(signal);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_duplicate_of_a_used_column_leaves_the_answer_open(Method method)
    {
        var easy = Problem<T>.Easy();
        int used = easy.Support[0];
        var problem = new Problem<T>([.. easy.A.Select(row => (double[])[.. row, row[used]])], [.. easy.Signal, 0]);

        Answer answer = problem.Solve(method.Refitting());

        Assert.Equal(SolveStatus.Converged, answer.Status);
        Expect.Close(easy.Signal[used], answer.Estimate[used] + answer.Estimate[101], 1e-5);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_duplicate_of_an_unused_column_does_no_harm(Method method)
    {
        var easy = Problem<T>.Easy();
        int unused = Array.IndexOf(easy.Signal, 0);
        var problem = new Problem<T>([.. easy.A.Select(row => (double[])[.. row, row[unused]])], [.. easy.Signal, 0]);

        problem.Solve(method.Refitting()).IsExactly<T>(problem.Signal);
    }

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Omp)]
    public void Columns_may_each_have_their_own_unit(Method method)
    {
        // A column below the rounding of the longest counts as zero.
        foreach (double decades in IsSingle ? new[] { 3.0, 6 } : [3, 14])
        {
            double[] units = [.. Enumerable.Range(0, 101).Select(column => Math.Pow(10, decades * ((column % 4 / 3.0) - 0.5)))];
            double[] plain = Planted.Signal(101, 8);
            var problem = new Problem<T>(
                Planted.Gaussian(43, 101).Scaled((_, column) => units[column]), [.. plain.Zip(units, (value, unit) => value / unit)]);

            Answer answer = problem.Solve(method.Defaults());

            (answer with { Estimate = [.. answer.Estimate.Zip(units, (value, unit) => value * unit)] }).IsExactly<T>(plain);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Extreme_units_change_nothing_but_the_exponents(Method method)
    {
        var problem = Problem<T>.Easy();
        int far = IsSingle ? 100 : 990;
        foreach ((int matrix, int signal) in new[] { (far, 0), (-far, 0), (0, far), (0, -far), (far, -far), (-far, far), (far / 2, far / 2),
            (-far / 2, -far / 2) })
        {
            var scaled = new Problem<T>(problem.A.Scaled((_, _) => Math.ScaleB(1, matrix)), problem.Signal.Times(Math.ScaleB(1, signal)));

            scaled.Solve(method.Defaults()).IsNear(scaled.Signal, 1e-3);
            scaled.Solve(method.Refitting()).IsExactly<T>(scaled.Signal);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Measurements_may_reach_the_largest_number(Method method)
    {
        double largest = IsSingle ? float.MaxValue : double.MaxValue;
        double[][] a = Planted.Gaussian(43, 101).Scaled((_, _) => 1e6);
        double[] y = [.. new Random(1).Gaussians(43).Select(value => Math.CopySign(largest, value))];

        Answer answer = method.Refitting().For(a.ToDense<T>()).Run(y);

        Assert.True(answer.Status is SolveStatus.Converged or SolveStatus.IterationLimit, $"{answer.Result}");
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void An_answer_beyond_the_range_is_no_success(Method method)
    {
        var problem = Problem<T>.Easy();
        foreach (double unit in new[] { Math.ScaleB(1, IsSingle ? 100 : 900), Math.ScaleB(1, IsSingle ? -100 : -900) })
        {
            Answer answer = method.Refitting().For(problem.A.Scaled((_, _) => 1 / unit).ToDense<T>()).Run(problem.Y.Times(unit));

            Assert.Equal(SolveStatus.Diverged, answer.Status);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void An_answer_that_loses_its_digits_to_underflow_is_not_exact(Method method)
    {
        var problem = Problem<T>.Easy();
        int smallest = IsSingle ? -149 : -1074;

        Answer answer = method.Refitting().For(problem.A.Scaled((_, _) => Math.ScaleB(1, 60)).ToDense<T>()).Run(
            problem.Y.Times(Math.ScaleB(1, smallest + 63)));

        Assert.NotEqual(SolveStatus.Exact, answer.Status);
        Assert.True(answer.Result.RelativeResidual > 1e-3);
    }
}
