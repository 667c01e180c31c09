using HpSparse.Memory;

namespace HpSparse.Tests.Memory;

public sealed class PoolTests
{
    [Fact]
    public void The_pool_grows_only_when_more_are_out_than_ever_before()
    {
        int made = 0;
        var pool = new Pool<int[]>(() => [++made]);
        pool.Reserve(2, extra: 1);
        Assert.Equal(3, made);

        for (int round = 0; round < 3; round++)
        {
            int[][] rented = [pool.Rent(), pool.Rent(), pool.Rent(), pool.Rent()];
            Assert.Equal([1, 2, 3, 4], rented.Select(item => item[0]).Order());
            Array.ForEach(rented, pool.Return);
        }
    }

    [Fact]
    public void No_item_is_lent_to_two_threads()
    {
        var pool = new Pool<int[]>(() => [0]);

        Parallel.For(0, 100_000, _ =>
        {
            int[] holders = pool.Rent();
            Assert.Equal(1, Interlocked.Increment(ref holders[0]));
            Interlocked.Decrement(ref holders[0]);
            pool.Return(holders);
        });
    }
}
