using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class TwinTestsInSingle : TwinTests<float>;

public sealed class TwinTestsInDouble : TwinTests<double>;

/// <summary>The default solver and OMP against their naive twins.</summary>
public abstract class TwinTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly double[][] Uneven =
        Planted.Gaussian(61, 149).Scaled((row, column) => (1 + (row % 3)) * (1 + (column % 5)) / 6.0);

    [Theory]
    [InlineData(null, 149)]
    [InlineData(0.01, 149)]
    [InlineData(null, 110)]
    [InlineData(0.01, 110)]
    public void The_messages_are_the_twins_step_for_step_to_three_digits(double? told, int columns)
    {
        var problem = new Problem<T>([.. Uneven.Select(row => row[..columns])], 9, noise: 0.01);
        var twin = new ReferenceAuto(problem.A, told);
        twin.Start(problem.Y);

        List<double[]> iterates = problem.Prepare(new AutoOptions { Noise = told, Tolerance = 0, MaxIterations = 10 }).Iterates(problem.Y);

        Assert.Equal(10, iterates.Count);
        foreach (double[] iterate in iterates)
        {
            twin.Step();
            Expect.Close<double>(twin.Estimate, iterate, 1e-3);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.005)]
    public void Whole_solves_have_the_twins_mean_error(double noise)
    {
        var twin = new ReferenceAuto(Uneven.Rounded<T>());
        var solver = new AutoSolver<T>(Uneven.ToDense<T>());
        double expected = 0, found = 0;
        for (int seed = 0; seed < 10; seed++)
        {
            var problem = new Problem<T>(Uneven, 8, noise, seed);
            expected += Plain.Distance(twin.Solve(problem.Y), problem.Signal) / 10;
            found += solver.Run(problem.Y).Error(problem.Signal) / 10;
        }

        Expect.Close(expected, found, (0.05 * expected) + (10 * Numbers.Epsilon<T>()));
    }

    [Fact]
    public void The_default_solver_recovers_signals_far_beyond_the_reach_of_l1()
    {
        double[][] a = Planted.Gaussian(100, 500);
        var solver = new AutoSolver<T>(a.ToDense<T>());

        // At this shape l1 minimisation recovers half the signals with 24 entries, and next to none with 34.
        int exact = Enumerable.Range(0, 20).Count(seed =>
            solver.Run(new Problem<T>(a, [.. new Random(seed).Gaussians(34), .. new double[466]]).Y).Status == SolveStatus.Exact);

        Assert.InRange(exact, 15, 20);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(64 << 20)]
    public void Omp_takes_the_twins_columns_with_and_without_its_Gram_matrix(long budget)
    {
        var problem = new Problem<T>(Uneven, 9, noise: 0.01);

        List<double[]> iterates = problem.Prepare(new OmpOptions { Sparsity = 19, GramBudgetBytes = budget }).Iterates(problem.Y);

        Assert.Equal(19, iterates.Count);
        Assert.All(iterates, (iterate, step) => Expect.Close<double>(ReferenceOmp.Solve(problem.A, problem.Y, step + 1), iterate,
            50 * Numbers.Epsilon<T>()));
    }

    [Theory]
    [InlineData(61, 0.008)]
    [InlineData(61, 0.05)]
    [InlineData(4, 0.008)]
    public void Omp_stops_where_the_twin_does(int sparsity, double noise)
    {
        var problem = new Problem<T>(Uneven, 9, noise: 0.01);

        Answer answer = problem.Solve(new OmpOptions { Sparsity = sparsity, Noise = noise });

        answer.IsNear(ReferenceOmp.Solve(problem.A, problem.Y, sparsity, noise), 50 * Numbers.Epsilon<T>());
    }
}
