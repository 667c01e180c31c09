using HpSparse.Kernels;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Kernels;

public sealed class RankingTestsInSingle : RankingTests<float>;

public sealed class RankingTestsInDouble : RankingTests<double>;

/// <summary>The loops with which greedy methods choose columns.</summary>
public abstract class RankingTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [Fact]
    public void AddSquares_adds_and_subtracts() => KernelBench<T>.AtEveryLength(bench =>
    {
        double[] x = bench.Draw(), y = bench.Draw(), start = bench.Draw();
        Span<T> sums = bench.Place(start);

        Ranking<T>.AddSquares(bench.Place(x), sums);
        Ranking<T>.AddSquares(bench.Place(y), sums, -1);

        Expect.Close<T>([.. start.Select((value, i) => value + (x[i] * x[i]) - (y[i] * y[i]))], sums, 32 * Numbers.Epsilon<T>());
    });

    [Fact]
    public void Largest_ranks_the_entries_that_are_not_zero() => KernelBench<T>.AtEveryLength(bench =>
    {
        double[] x = [.. bench.Draw().Select(value => Math.Abs(value) < 0.3 ? 0 : value)];
        Span<T> values = bench.Place(x);
        foreach (int count in new[] { 0, 1, x.Length / 3, x.Length + 1 })
        {
            int[] ranked = Ranking<T>.Largest(values, new int[count]).ToArray();

            Assert.Equal(x.Where(value => value != 0).OrderByDescending(Math.Abs).Take(count), ranked.Select(i => x[i]));
        }
    });
}
