using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class RegressionTestsInSingle : RegressionTests<float>;

public sealed class RegressionTestsInDouble : RegressionTests<double>;

/// <summary>The default solver under noise, where a sparse fit must be chosen although a full one exists.</summary>
public abstract class RegressionTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Theory]
    [InlineData(60, 60)]
    [InlineData(90, 60)]
    [InlineData(700, 60)]
    public void A_sparse_signal_gets_a_sparse_fit(int rows, int columns) =>
        MatchesTheKnownSupport(Planted.Gaussian(rows, columns), seed => Structured.Spaced(columns, 4, seed));

    [Fact]
    public void The_identity_denoises() => MatchesTheKnownSupport(Layouts.Identity(128), seed => Structured.Spaced(128, 6, seed));

    [Theory]
    [InlineData(128, 128, 2)]
    [InlineData(100, 200, 3)]
    public void A_blur_is_undone(int rows, int columns, double width) =>
        MatchesTheKnownSupport(Planted.Blur(rows, columns, width), seed => Structured.Spaced(columns, 6, seed));

    [Theory]
    [InlineData(150, 20)]
    [InlineData(30, 20)]
    public void A_signal_with_no_zeros_gets_least_squares(int rows, int columns)
    {
        var problem = new Problem<T>(Planted.Gaussian(rows, columns), columns, noise: 1e-3);

        problem.Solve(new AutoOptions()).IsNear(Plain.Fit(problem.A, problem.Y, problem.Support), 1000 * Numbers.Epsilon<T>());
    }

    [Theory]
    [InlineData(256, false)]
    [InlineData(4096, false)]
    [InlineData(4096, true)]
    public void An_orthonormal_operator_denoises_with_or_without_a_basis(int length, bool hasBasis)
    {
        SensingOperator<T> a = hasBasis
            ? SensingOperator.Sampling<T>(length, [.. Enumerable.Range(0, length)]).Compose(Basis.Db4<T>(length))
            : SensingOperator.Dct<T>(length, length, seed: 1);

        Denoises(a, expectedGain: 1);
    }

    [Theory]
    [InlineData(3000)]
    [InlineData(6000)]
    public void A_large_sparse_matrix_denoises(int rows) => Denoises(LargeOperators.Sparse<T>(rows: rows, columns: 3000), expectedGain: 8);

    private static void MatchesTheKnownSupport(double[][] a, Func<int, double[]> draw)
    {
        SparseSolver<T> solver = new AutoSolver<T>(a.ToDense<T>());
        double[] ratios = [.. Enumerable.Range(0, 11).Select(seed =>
        {
            double[] signal = draw(seed);
            var problem = new Problem<T>(a, signal, noise: 0.01 * Plain.Norm(Plain.Multiply(a, signal)) / Math.Sqrt(a.Length), seed);
            return Plain.Distance(solver.Run(problem.Y).Estimate, signal) / Plain.Distance(
                Plain.Fit(a, problem.Y, problem.Support), signal);
        }).Order()];

        Assert.InRange(ratios[8], 0, 1.2);
    }

    /// <summary>Least squares on the true support keeps the noise of K directions, over the columns' squared length.</summary>
    private static void Denoises(SensingOperator<T> a, double expectedGain)
    {
        const int Sparsity = 20;
        const double Noise = 0.01;
        double[] signal = Structured.Spaced(a.Columns, Sparsity, seed: 1);

        Answer answer = new AutoSolver<T>(a).Run(a.Measure(signal, Noise));

        answer.IsNear(signal, 2 * Noise * Math.Sqrt(Sparsity / expectedGain) / Plain.Norm(signal));
        Assert.InRange(answer.Result.EstimatedError!.Value / answer.Error(signal), 0.5, 2);
    }
}
