using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class DynamicRangeTestsInSingle : DynamicRangeTests<float>;

public sealed class DynamicRangeTestsInDouble : DynamicRangeTests<double>;

/// <summary>Entries, and columns, of very different sizes in one problem.</summary>
public abstract class DynamicRangeTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly double[][] Matrix = Planted.Gaussian(200, 1000);

    [Fact]
    public void Many_faint_entries_beside_a_few_strong_ones_are_not_taken_for_noise()
    {
        var solver = new AutoSolver<T>(Matrix.ToDense<T>());

        int exact = Enumerable.Range(0, 20).Count(seed =>
        {
            double[] signal = [.. new Random(seed).Gaussians(60).Select((value, i) => i < 12 ? value : 0.003 * value), .. new double[940]];
            return solver.Run(new Problem<T>(Matrix, signal).Y).Error(signal) < 1e-5;
        });

        Assert.InRange(exact, 19, 20);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Noise_is_seldom_searched_for_faint_entries_and_the_loop_ends_as_its_steps_shrink()
    {
        var solver = new AutoSolver<T>(Matrix.ToDense<T>());

        int[] steps = [.. Enumerable.Range(0, 200).Select(seed => solver.Run(new Problem<T>(Matrix, 30, 3e-3, seed).Y).Result.Iterations)];

        Assert.InRange(steps.Count(count => count >= 14), 0, 2);
        Assert.InRange(steps.Average(), 8, 10.6);
    }

    [Fact]
    public void The_loop_follows_noise_down_to_near_rounding()
    {
        double noise = Math.Pow(Numbers.Epsilon<T>(), 0.7);
        var problem = new Problem<T>(Matrix, 10, noise);

        Answer answer = problem.Solve(new AutoOptions());

        answer.IsNear(problem.Signal, 6 * noise);
        Assert.InRange(answer.Result.Iterations, 1, 30);
    }

    [Fact]
    public void Omp_follows_entries_down_to_near_rounding_without_a_wrong_step()
    {
        double smallest = Math.Pow(Numbers.Epsilon<T>(), 0.7);
        double[] signal = [.. Enumerable.Range(0, 12).Select(i => Math.Pow(smallest, i / 11.0)), .. new double[988]];

        Answer answer = new Problem<T>(Matrix, signal).Solve(new OmpOptions());

        answer.IsExactly<T>(signal);
        Assert.Equal(12, answer.Result.Iterations);
    }

    [Fact]
    public void A_known_sparsity_keeps_the_entries_that_matter_to_y_and_not_the_largest()
    {
        double[][] a = Matrix.Scaled((_, column) => column < 500 ? 1 : 1e-5);
        var problem = new Problem<T>(a, [.. Planted.Signal(500, 10), .. new double[500]], noise: 0.01);

        Answer answer = problem.Solve(new AutoOptions { Sparsity = 10 });

        answer.IsNear(problem.Signal, 0.06);
        Assert.Equal(problem.Signal.Select(value => value != 0), answer.Estimate.Select(value => value != 0));
    }
}
