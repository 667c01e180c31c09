using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class MatrixFreeTestsInSingle : MatrixFreeTests<float>;

public sealed class MatrixFreeTestsInDouble : MatrixFreeTests<double>;

/// <summary>Operators that a solver knows only by their products.</summary>
public abstract class MatrixFreeTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly double[] Signal = Planted.Signal(LargeOperators.Columns, 25);

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    public void Orthonormal_rows_recover_a_signal(Method method) => Recovers(method, LargeOperators.Orthonormal<T>(), Signal);

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    public void A_sparse_matrix_recovers_a_signal(Method method) => Recovers(method, LargeOperators.Sparse<T>(), Signal);

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    public void Repeated_rows_recover_a_signal(Method method) => Recovers(method, Repeating(400), Signal);

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    public void Extreme_units_recover_a_signal(Method method)
    {
        foreach (int sign in new[] { -1, 1 })
        {
            Recovers(
                method,
                new UserOperator<T>(LargeOperators.Orthonormal<T>(), Math.Pow(typeof(T) == typeof(float) ? 1e25 : 1e250, sign)),
                Signal);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    public void Zero_rows_and_columns_do_no_harm(Method method) =>
        Recovers(
            method, LargeOperators.Sparse<T>((row, column) => row % 50 == 0 || (column % 50 == 0 && Signal[column] == 0) ? 0 : 1), Signal);

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Zap)]
    public void Rows_may_differ_in_length(Method method) =>
        Recovers(method, LargeOperators.Sparse<T>((row, _) => Math.Pow(2.5, row % 5)), Signal);

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Zap)]
    public void A_tall_operator_determines_any_signal(Method method)
    {
        SparseMatrix<T> a = LargeOperators.Sparse<T>(rows: 4201, columns: 1001);
        double[] dense = Planted.Signal(1001, 1001);

        method.Defaults().For(a).Run(a.Measure(dense)).IsNear(dense, 1000 * Numbers.Epsilon<T>());
    }

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    public void Noise_is_measured_and_never_exact(Method method)
    {
        foreach (SensingOperator<T> a in new[] { LargeOperators.Orthonormal<T>(), Repeating(600) })
        {
            Answer answer = method.Refitting().For(a).Run(a.Measure(Signal, noise: 5e-4));

            answer.IsNear(Signal, 0.02);
            Assert.Equal(SolveStatus.Converged, answer.Status);
            Assert.InRange(answer.Result.NoiseLevel.GetValueOrDefault(), 4e-4, 6e-4);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    public void A_fit_on_as_many_columns_as_the_hidden_rank_is_not_exact(Method method)
    {
        SensingOperator<T> a = Repeating(20);

        Assert.NotEqual(SolveStatus.Exact, (method.Refitting() with { MaxIterations = 100 }).For(a).Run(a.Measure(Signal)).Status);
    }

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    public void A_duplicate_of_a_used_column_leaves_the_answer_open(Method method)
    {
        int used = Array.FindIndex(Signal, value => value != 0), unused = Array.IndexOf(Signal, 0);
        SparseMatrix<T> a = LargeOperators.Sparse<T>(seedOf: column => column == unused ? used : column);

        Answer answer = method.Refitting().For(a).Run(a.Measure(Signal));

        Assert.Equal(SolveStatus.Converged, answer.Status);
        Expect.Close(Signal[used], answer.Estimate[used] + answer.Estimate[unused], 1e-5);
    }

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    public void A_longer_copy_of_a_used_column_leaves_the_answer_open(Method method)
    {
        int used = Array.FindIndex(Signal, value => value != 0), unused = Array.IndexOf(Signal, 0);
        SparseMatrix<T> a = LargeOperators.Sparse<T>((_, column) => column == unused ? -3 : 1, column => column == unused ? used : column);

        Assert.Equal(SolveStatus.Converged, method.Refitting().For(a).Run(a.Measure(Signal)).Status);
    }

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    public void A_batch_gives_what_single_solves_give(Method method)
    {
        SensingOperator<T> a = LargeOperators.Orthonormal<T>();
        SparseSolver<T> solver = (method.Defaults() with { MaxIterations = 30 }).For(a);
        double[][] ys = [a.Measure(Signal), a.Measure(Signal, noise: 1e-3)];

        Assert.Equal(ys.Select(y => solver.Run(y)), solver.RunBatch(ys));
    }

    [Theory]
    [MemberData(nameof(Methods.MatrixFree), MemberType = typeof(Methods))]
    public void A_zero_operator_gives_zero(Method method)
    {
        Answer answer = method.Refitting().For(LargeOperators.Sparse<T>((_, _) => 0)).Run(new Random(1).Gaussians(LargeOperators.Rows));

        Assert.Equal((SolveStatus.Converged, 0, 1), (answer.Status, answer.NonZeros, answer.Result.RelativeResidual));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_small_operator_gives_what_its_matrix_gives(Method method)
    {
        var problem = Problem<T>.Easy(noise: 1e-3);

        Assert.Equal(problem.Solve(method.Defaults()), method.Defaults().For(new UserOperator<T>(problem.A.ToDense<T>())).Run(problem.Y));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void An_operator_with_a_mistake_is_refused(Method method)
    {
        foreach (SensingOperator<T> sound in new[] { SensingOperator.Hadamard<T>(43, 128, seed: 1), LargeOperators.Orthonormal<T>() })
        {
            (UserOperator<T> Operator, string Cause)[] mistakes =
            [
                (new(sound) { AfterAdjoint = x => x.Reverse() }, "adjoint"),
                (new(sound) { AfterAdjoint = x => x.Clear() }, "adjoint"),
                (new(sound) { AfterAdjoint = x => x[(x.Length / 2)..].Clear() }, "adjoint"),
                (new(sound) { AfterAdjoint = x => x[^1] = T.Zero }, "adjoint"),
                (new(sound) { AfterApply = y => y[0] = -y[0] }, "adjoint"),
                (new(sound) { AfterApply = y => y[1] = T.NaN }, "NaN"),
                (new(sound) { TrustsScratch = true }, "scratch"),
                (new(sound, scale: 1.05) { ClaimsOrthonormalRows = true }, "orthonormal"),
                (new(sound, scale: 0) { ClaimsOrthonormalRows = true }, "orthonormal"),
                (new(sound, [0, .. Enumerable.Range(0, sound.Rows)]) { ClaimsOrthonormalRows = true }, "orthonormal"),
            ];
            Assert.All(mistakes, mistake =>
                Assert.Contains(
                    mistake.Cause,
                    Assert.Throws<ArgumentException>("a", () => method.Defaults().For(mistake.Operator)).Message,
                    StringComparison.Ordinal));
        }
    }

    [Theory]
    [InlineData(Method.Lms)]
    [InlineData(Method.Nlms)]
    [InlineData(Method.EfwLms)]
    public void A_solver_that_needs_rows_says_what_to_use_instead(Method method)
    {
        ArgumentException error =
            Assert.Throws<ArgumentException>(() => method.Defaults().For(SensingOperator.Hadamard<T>(4096, 8192, seed: 1)));

        Assert.Contains("AutoSolver", error.Message, StringComparison.Ordinal);
    }

    private static UserOperator<T> Repeating(int rank) => new(
        LargeOperators.Orthonormal<T>(),
        [.. Enumerable.Range(0, LargeOperators.Rows).Select(row => row % rank * 37 % LargeOperators.Rows)]);

    private static void Recovers(Method method, SensingOperator<T> a, double[] signal) =>
        method.Refitting().For(a).Run(a.Measure(signal)).IsExactly<T>(signal);
}
