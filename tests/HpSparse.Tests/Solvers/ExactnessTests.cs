using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class ExactnessTestsInSingle : ExactnessTests<float>;

public sealed class ExactnessTestsInDouble : ExactnessTests<double>;

/// <summary><see cref="SolveStatus.Exact"/> is a promise: it is made of every easy problem, and of nothing but the truth.</summary>
public abstract class ExactnessTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Sparse_signals_come_back_exact_with_true_zeros(Method method)
    {
        SparseSolver<T> solver = Problem<T>.Easy().Prepare(method.Refitting());
        for (int seed = 0; seed < 12; seed++)
        {
            var problem = new Problem<T>(Problem<T>.Easy().A, 1 + (seed / 2), seed: seed);

            solver.Run(problem.Y).IsExactly<T>(problem.Signal);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Whatever_is_called_exact_is_the_signal(Method method)
    {
        double[][][] matrices =
        [
            Planted.Gaussian(3, 50), Planted.Gaussian(6, 400), Planted.Gaussian(12, 300), Planted.Gaussian(
                29, 211), Planted.OfRank(43, 101, 9),
            Planted.Conditioned(31, 101, 1e7), Planted.Conditioned(31, 101, 1e18), Planted.Blur(
                31, 101, 2), Planted.Blur(31, 101, 9), Planted.Blur(61, 61, 4),
        ];
        int exact = 0;
        foreach (double[][] a in matrices)
        {
            SparseSolver<T> solver = (method.Refitting() with { MaxIterations = method is Method.Auto ? null : 2000 }).For(a.ToDense<T>());
            for (int seed = 0; seed < 20; seed++)
            {
                var problem = new Problem<T>(a, 1 + (seed * a.Length / 20), seed: seed);

                Answer answer = solver.Run(problem.Y);

                exact += answer.Status == SolveStatus.Exact ? 1 : 0;
                Assert.True(
                    answer.Status != SolveStatus.Exact || answer.Error(problem.Signal) < 0.01,
                    $"Matrix {Array.IndexOf(matrices, a)}, seed {seed}, "
                    + $"K = {problem.Support.Length}: error {answer.Error(problem.Signal)}, {answer.Result}");
            }
        }

        Assert.InRange(exact, 10, 150);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Noise_above_rounding_is_never_exact(Method method)
    {
        SparseSolver<T> solver = Problem<T>.Easy().Prepare(method.Refitting());
        for (double noise = 100 * Numbers.Epsilon<T>() * (typeof(T) == typeof(float) ? 1 : 100); noise < 1; noise *= 10)
        {
            Assert.NotEqual(SolveStatus.Exact, solver.Run(Problem<T>.Easy(noise).Y).Status);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void Small_entries_beside_large_ones_are_found(Method method)
    {
        var easy = Problem<T>.Easy();
        easy.Signal[easy.Support[1]] *= typeof(T) == typeof(float) ? 1e-3 : 1e-9;

        new Problem<T>(easy.A, easy.Signal).Solve(method.Refitting()).IsExactly<T>(easy.Signal);
    }

    [Theory]
    [MemberData(nameof(Methods.OfThePaper), MemberType = typeof(Methods))]
    public void A_refit_under_noise_is_least_squares_on_the_support(Method method)
    {
        var problem = Problem<T>.Easy(noise: 1e-3);

        Answer answer = problem.Solve(method.Refitting());

        answer.IsNear(Plain.Fit(problem.A, problem.Y, problem.Support), 100 * Numbers.Epsilon<T>());
        Assert.Equal((SolveStatus.Converged, 5, 5), (answer.Status, answer.NonZeros, answer.Result.SupportSize));
        Assert.Null(problem.Solve(method.Defaults()).Result.SupportSize);
    }

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.Omp)]
    public void The_noise_level_and_the_support_are_estimated(Method method)
    {
        var problem = new Problem<T>(Planted.Gaussian(151, 401), 12, noise: 2e-3);

        SolveResult result = problem.Solve(method.Defaults()).Result;

        Assert.InRange(result.NoiseLevel.GetValueOrDefault(), 1.6e-3, 2.4e-3);
        Assert.InRange(result.SupportSize.GetValueOrDefault(), 12, 14);
    }

    [Theory]
    [InlineData(2, 3, 1)]
    [InlineData(3, 5, 1)]
    [InlineData(4, 8, 1)]
    [InlineData(10, 20, 2)]
    [InlineData(20, 50, 4)]
    public void The_default_solver_gets_toy_problems_right(int rows, int columns, int sparsity)
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var problem = new Problem<T>(Planted.Gaussian(rows, columns, seed), sparsity, seed: seed);

            problem.Solve(new AutoOptions()).IsNear(problem.Signal, 100 * Numbers.Epsilon<T>());
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(43)]
    public void A_known_sparsity_bounds_the_support(int sparsity)
    {
        foreach (SolverOptions options in
            new SolverOptions[] { new AutoOptions { Sparsity = sparsity }, new OmpOptions { Sparsity = sparsity } })
        {
            Answer clean = Problem<T>.Easy().Solve(options);
            Assert.Equal((sparsity < 5 ? SolveStatus.Converged : SolveStatus.Exact, Math.Min(sparsity, 5)), (clean.Status, clean.NonZeros));

            var problem = Problem<T>.Easy(noise: 1e-3);
            Answer noisy = problem.Solve(options);
            int[] support = [.. Enumerable.Range(0, 101).Where(i => noisy.Estimate[i] != 0)];
            Assert.InRange(support.Length, Math.Min(sparsity, 5), sparsity);
            noisy.IsNear(Plain.Fit(problem.A, problem.Y, support), 1e4 * Numbers.Epsilon<T>());
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-12)]
    public void A_known_noise_level_is_taken_in_the_units_of_the_measurements(double unit)
    {
        var problem = Problem<T>.Easy(noise: 1e-3);
        foreach (Func<double, SolverOptions> told in
            new Func<double, SolverOptions>[] { noise => new AutoOptions { Noise = noise }, noise => new OmpOptions { Noise = noise } })
        {
            problem.Prepare(told(1.2e-3 * unit)).Run(problem.Y.Times(unit)).IsNear(problem.Signal.Times(unit), 6e-3);
            Problem<T>.Easy().Solve(told(0)).IsExactly<T>(problem.Signal);
        }

        Assert.Equal(0, problem.Prepare(new OmpOptions { Noise = unit }).Run(problem.Y.Times(unit)).NonZeros);
    }
}
