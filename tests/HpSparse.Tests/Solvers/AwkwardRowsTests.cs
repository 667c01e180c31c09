using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class AwkwardRowsTestsInSingle : AwkwardRowsTests<float>;

public sealed class AwkwardRowsTestsInDouble : AwkwardRowsTests<double>;

/// <summary>Rows that repeat, depend on one another, contradict one another, vanish or differ wildly in length.</summary>
public abstract class AwkwardRowsTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly double[][] Base = Planted.Gaussian(43, 101);

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Repeated_and_dependent_rows_do_no_harm(Method method)
    {
        double[][] sums = Plain.Build(6, 101, (row, column) => (Base[row][column] - Base[row + 9][column]) / 2);
        Recovers(method, new Problem<T>([Base[7], .. sums, .. Base, Base[7], Base[0]], 5));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Zero_rows_do_no_harm(Method method) => Recovers(method, new Problem<T>([new double[101], .. Base, new double[101]], 5));

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void More_rows_than_columns_may_still_leave_the_signal_open(Method method) =>
        Recovers(method, new Problem<T>([.. Base, .. Base, .. Base], 5));

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Repeats_that_disagree_are_averaged(Method method)
    {
        var problem = new Problem<T>([.. Base, Base[3], Base[20]], 5);
        foreach ((int first, int second) in new[] { (3, 43), (20, 44) })
        {
            problem.Y[first] += 0.01;
            problem.Y[second] -= 0.01;
        }

        Answer answer = problem.Solve(method.Refitting());

        answer.IsNear(problem.Signal, 1e-4);
        Assert.Equal(SolveStatus.Converged, answer.Status);
        Expect.Close(0.02 / Plain.Norm(problem.Y), answer.Result.RelativeResidual, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_measurement_on_a_zero_row_is_left_in_the_residual(Method method)
    {
        var problem = new Problem<T>([.. Base, new double[101]], 5);
        problem.Y[43] = 0.01;

        Answer answer = problem.Solve(method.Refitting());

        answer.IsNear(problem.Signal, 1e-4);
        Assert.Equal(SolveStatus.Converged, answer.Status);
        Expect.Close(0.01 / Plain.Norm(problem.Y), answer.Result.RelativeResidual, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Measurements_that_no_signal_could_make_give_zero(Method method)
    {
        double[][] opposed = [Base[0], Base[0]], empty = [Base[0], new double[101]], zero = Base.Scaled((_, _) => 0);
        foreach ((double[][] a, double[] y) in new[] { (opposed, [1, -1]), (empty, [0, 1]), (zero, Problem<T>.Easy().Y) })
        {
            foreach (SolverOptions options in new[] { method.Defaults(), method.Refitting() })
            {
                Answer answer = options.For(a.ToDense<T>()).Run(y);

                Assert.NotEqual(SolveStatus.Exact, answer.Status);
                Assert.True(
                    !answer.Result.IsSolved || Plain.Norm(Plain.Multiply(a, answer.Estimate)) < 1e-4, $"{a.Length} rows: {answer.Result}");
                Assert.True(answer.Result.RelativeResidual > 0.999);
            }
        }
    }

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Zap)]
    [InlineData(Method.Nlms)]
    public void Solvers_that_balance_the_rows_take_any_lengths(Method method)
    {
        double decades = typeof(T) == typeof(float) ? 12 : 60;
        Recovers(method, new Problem<T>(Base.Scaled((row, _) => Math.Pow(10, decades * ((row % 7 / 6.0) - 0.5))), 5));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Rows_that_drown_the_others_never_make_a_wrong_fit_exact(Method method)
    {
        foreach (double factor in new[] { 1e4, 1e8, 1e16, 1e30 })
        {
            var problem = new Problem<T>(Base.Scaled((row, _) => row < 2 ? factor : 1), 5);

            Answer answer = problem.Solve(method.Refitting());

            Assert.True(
                answer.Status != SolveStatus.Exact || answer.Error(problem.Signal) < 1e-3,
                $"{factor}: {answer.Error(problem.Signal)}, {answer.Result}");
        }
    }

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Zap)]
    public void Solvers_that_project_are_not_slowed_by_ill_conditioning(Method method)
    {
        double condition = typeof(T) == typeof(float) ? 1e3 : 1e9;
        var problem = new Problem<T>(Planted.Conditioned(43, 101, condition), 5);

        problem.Solve(method.Defaults()).IsNear(problem.Signal, 1e-3);
        problem.Solve(method.Refitting()).IsExactly<T>(problem.Signal, roundings: 1000);
    }

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Zap)]
    public void Noise_on_very_short_rows_does_not_spoil_least_squares(Method method)
    {
        foreach (double decades in new[] { 3, 6, 12 })
        {
            var problem =
                new Problem<T>(Planted.Gaussian(35, 7).Scaled((row, _) => Math.Pow(10, -decades * (34 - row) / 34)), 7, noise: 1e-4);

            Answer answer = problem.Solve(method.Defaults());

            double[] expected = Plain.Multiply(problem.A, Plain.Fit(problem.A, problem.Y, problem.Support));
            Expect.Close<double>(expected, Plain.Multiply(problem.A, answer.Estimate), 10 * Numbers.Epsilon<T>());
        }
    }

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Zap)]
    public void Short_rows_still_count_beside_long_ones_that_repeat(Method method) =>
        Recovers(method, new Problem<T>([.. Base.Scaled((row, _) => Math.Pow(100, -(row % 7))), Base[0].Times(0.3), Base[7].Times(3)], 5));

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void The_reported_residual_is_the_true_one(Method method)
    {
        foreach (double[][] a in
            new[] { Base, [.. Base, .. Base], Planted.OfRank(43, 101, 20), Planted.Conditioned(43, 101, 1e5), Planted.Gaussian(101, 13) })
        {
            var problem = new Problem<T>(a, 5, noise: 0.003);

            Answer answer = problem.Solve(method.Defaults());

            double residual = Plain.Norm(Plain.Residual(problem.A, answer.Estimate, problem.Y)) / Plain.Norm(problem.Y);
            Expect.Close(residual, answer.Result.RelativeResidual, 200 * Numbers.Epsilon<T>() * Math.Max(1, Plain.Norm(answer.Estimate)));
        }
    }

    private static void Recovers(Method method, Problem<T> problem)
    {
        problem.Solve(method.Defaults()).IsNear(problem.Signal, 1e-3);
        problem.Solve(method.Refitting()).IsExactly<T>(problem.Signal);
    }
}
