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
    public void Best_is_the_first_highest_score_among_those_with_room() => KernelBench<T>.AtEveryLength(bench =>
    {
        // Small whole numbers and powers of two, so that scores are exact and ties are many.
        double[] correlations = [.. bench.Draw().Select(value => Math.Round(value))];
        double[] room = [.. bench.Draw().Select(value => value < 0 ? 0 : value < 0.5 ? 0.25 : value < 1 ? 0.5 : 2)];
        double[] scores = [.. correlations.Zip(room, (correlation, left) => left > 0.25 ? correlation * correlation / left : 0)];
        Span<T> written = bench.Place(bench.Draw());

        int best = Ranking<T>.Best(bench.Place(correlations), bench.Place(room), Real<T>.From(0.25), written);

        Assert.Equal(scores.Any(score => score > 0) ? Array.IndexOf(scores, scores.Max()) : -1, best);
        Expect.Close<T>(scores, written, 0);
    });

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
