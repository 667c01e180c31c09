using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

public sealed class StructuredTestsInSingle : StructuredTests<float>;

public sealed class StructuredTestsInDouble : StructuredTests<double>;

/// <summary>The default solver without noise, on matrices that are not random.</summary>
public abstract class StructuredTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Theory]
    [InlineData(12, 19)]
    [InlineData(20, 15)]
    public void Lit_pixels_come_back_from_four_directions(int lit, int least) =>
        Recovers(Structured.Rays(16), seed => Structured.Ones(256, lit, seed), least);

    [Fact]
    public void Ones_come_back_through_Walsh_rows() =>
        Recovers(Structured.Walsh(48, 256), seed => Structured.Ones(256, 8, seed), least: 18);

    [Fact]
    public void Equal_loads_come_back_from_pools() =>
        Recovers(Structured.Pools(48, 384, 6), seed => Structured.Ones(384, 8, seed), least: 18);

    [Fact]
    public void The_sparsest_of_several_exact_fits_is_found() =>
        Recovers(Structured.SpikesAndWavelets(128), seed => Planted.Signal(256, 8, seed), least: 16);

    [Fact]
    public void Spikes_come_back_through_a_blur() =>
        Recovers(Planted.Blur(100, 200, 3), seed => Structured.Spaced(200, 7, seed), least: 19);

    [Fact]
    public void A_restart_recovers_signals_that_the_first_run_gives_up_on()
    {
        double[][] a = Planted.Gaussian(200, 1000);
        SparseSolver<T> solver = new AutoSolver<T>(a.ToDense<T>());

        // The observer sees the first run alone.
        int rescued = Enumerable.Range(0, 100).Count(seed =>
        {
            double[] signal = Planted.Signal(1000, 78, seed), y = Plain.Multiply(a, signal);
            Answer whole = solver.Run(y), firstRun = whole with { Estimate = solver.Iterates(y)[^1] };
            return firstRun.Error(signal) > 0.1 && whole.Status == SolveStatus.Exact && whole.Error(signal) < 1e-4;
        });

        Assert.InRange(rescued, 1, 100);
    }

    /// <summary>Of twenty signals enough come back, and no other is called exact unless it beats the truth in both norms.</summary>
    private static void Recovers(double[][] a, Func<int, double[]> draw, int least)
    {
        SparseSolver<T> solver = new AutoSolver<T>(a.ToDense<T>());
        int recovered = 0;
        foreach (double[] signal in Enumerable.Range(0, 20).Select(draw))
        {
            Answer answer = solver.Run(Plain.Multiply(a, signal));
            bool isRight = answer.Error(signal) < 1e4 * Numbers.Epsilon<T>();
            bool isBetter = answer.NonZeros < signal.Count(value => value != 0) && answer.Estimate.Sum(Math.Abs) < signal.Sum(Math.Abs);
            Assert.True(isRight || isBetter || answer.Status != SolveStatus.Exact, $"A wrong answer is called exact: {answer.Result}.");
            recovered += isRight ? 1 : 0;
        }

        Assert.InRange(recovered, least, 20);
    }
}
