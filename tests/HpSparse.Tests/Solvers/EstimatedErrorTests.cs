using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class EstimatedErrorTestsInSingle : EstimatedErrorTests<float>;

public sealed class EstimatedErrorTestsInDouble : EstimatedErrorTests<double>;

/// <summary><see cref="SolveResult.EstimatedError"/> against the true error.</summary>
public abstract class EstimatedErrorTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly double[][] A = Planted.Gaussian(100, 400);

    [Theory]
    [InlineData(12, 0.003)]
    [InlineData(12, 0.03)]
    [InlineData(35, 0.01)]
    [InlineData(70, 0)]
    [InlineData(400, 0)]
    public void It_follows_the_truth_from_easy_problems_to_hopeless_ones(int sparsity, double noise) =>
        Follows(Method.Auto, A, sparsity, noise);

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void A_refit_has_the_error_of_its_covariance(Method method) => Follows(method, A, sparsity: 10, noise: 0.002);

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Omp)]
    public void It_is_in_the_units_of_the_signal_when_columns_differ_in_length(Method method) =>
        Follows(method, A.Scaled((_, column) => Math.Pow(1.5, column % 5)), sparsity: 12, noise: 0.005);

    [Theory]
    [InlineData(8)]
    [InlineData(40)]
    public void It_holds_for_sparse_and_for_full_regressions(int sparsity) =>
        Follows(Method.Auto, Planted.Gaussian(120, 40), sparsity, noise: 0.002);

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void An_exact_fit_has_the_error_of_rounding(Method method)
    {
        SolveResult result = Problem<T>.Easy().Solve(method.Refitting()).Result;

        Assert.InRange(result.EstimatedError!.Value, Numbers.Epsilon<T>() / 2, 100 * Numbers.Epsilon<T>());
    }

    [Theory]
    [MemberData(nameof(Methods.OfThePaper), MemberType = typeof(Methods))]
    public void The_papers_methods_have_none_without_a_refit(Method method) =>
        Assert.Null(Problem<T>.Easy().Solve(method.Defaults()).Result.EstimatedError);

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Omp)]
    public void A_fit_to_mere_noise_is_not_trusted(Method method) =>
        Assert.InRange(new Problem<T>(A, new double[400], noise: 1).Solve(method.Defaults()).Result.EstimatedError!.Value, 0.5, 1);

    private static void Follows(Method method, double[][] a, int sparsity, double noise)
    {
        SparseSolver<T> solver = method.Refitting().For(a.ToDense<T>());

        int close = Enumerable.Range(0, 15).Count(seed =>
        {
            var problem = new Problem<T>(a, sparsity, noise, seed);
            Answer answer = solver.Run(problem.Y);
            return answer.Result.EstimatedError / answer.Error(problem.Signal) is > 0.5 and < 2;
        });

        Assert.InRange(close, 12, 15);
    }
}
