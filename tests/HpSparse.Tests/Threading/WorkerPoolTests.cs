using HpSparse.Threading;

namespace HpSparse.Tests.Threading;

public sealed class WorkerPoolTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Theory]
    [InlineData(0)]
    [InlineData(1025)]
    public void A_bad_thread_count_is_refused(int count) =>
        Assert.Throws<ArgumentOutOfRangeException>("threads", () => new WorkerPool(count));

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Each_part_runs_once_on_a_thread_of_its_own(int count)
    {
        using var pool = new WorkerPool(count);
        for (int round = 0; round < 200; round++)
        {
            Thread[] threads = ThreadOfEachPart(pool);

            Assert.Same(Thread.CurrentThread, threads[0]);
            Assert.Equal(count, threads.Distinct().Count());
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void The_first_failure_reaches_the_caller_and_the_workers_live_on(int first)
    {
        using var pool = new WorkerPool(3);
        var errors = new[] { new TimeoutException(), new TimeoutException(), new TimeoutException() };
        Thread[] threads = ThreadOfEachPart(pool);

        Exception thrown =
            Assert.Throws<TimeoutException>(() => WorkerPool.Run(pool, new Job(part => _ = part < first ? 0 : throw errors[part])));

        Assert.Same(errors[first], thrown);
        Assert.Equal(threads, ThreadOfEachPart(pool));
    }

    [Fact]
    public void Idle_workers_sleep_and_end_with_the_pool()
    {
        var pool = new WorkerPool(3);
        Thread[] workers = ThreadOfEachPart(pool)[1..];
        Assert.True(SpinWait.SpinUntil(() => workers.All(worker => worker.ThreadState.HasFlag(ThreadState.WaitSleepJoin)), Patience));

        pool.Dispose();
        pool.Dispose();

        Assert.All(workers, worker => Assert.False(worker.IsAlive));
        Assert.All(ThreadOfEachPart(pool), thread => Assert.Same(Thread.CurrentThread, thread));
    }

    [Fact]
    public void A_call_that_finds_the_pool_busy_does_every_part_itself()
    {
        using var pool = new WorkerPool(3);

        WorkerPool.Run(pool, new Job(_ => Assert.All(ThreadOfEachPart(pool), thread => Assert.Same(Thread.CurrentThread, thread))));
    }

    [Fact]
    public async Task Concurrent_callers_each_get_all_their_parts_even_as_the_pool_is_disposed()
    {
        using var pool = new WorkerPool(3);
        int calls = 0, parts = 0;

        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Factory.StartNew(Call, TaskCreationOptions.LongRunning)))
            .WaitAsync(Patience);

        Assert.Equal(4 * 200 * 3, parts);

        void Call()
        {
            for (int round = 0; round < 200; round++)
            {
                Interlocked.Add(ref parts, ThreadOfEachPart(pool).Length);
                if (Interlocked.Increment(ref calls) == 400)
                {
                    pool.Dispose();
                }
            }
        }
    }

    [Fact]
    public void An_interrupt_waits_for_the_workers_and_is_not_lost()
    {
        using var pool = new WorkerPool(2);
        Thread caller = Thread.CurrentThread;
        bool workerIsDone = false;

        WorkerPool.Run(pool, new Job(part =>
        {
            if (part == 1)
            {
                SpinWait.SpinUntil(() => caller.ThreadState.HasFlag(ThreadState.WaitSleepJoin), Patience);
                caller.Interrupt();
                Thread.Sleep(100);
                workerIsDone = true;
            }
        }));

        Assert.Throws<ThreadInterruptedException>(() => Thread.Sleep(1000));
        Assert.True(workerIsDone);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task A_pool_that_is_disposed_from_inside_a_call_ends_with_it(int disposing)
    {
        var pool = new WorkerPool(2);
        Thread worker = ThreadOfEachPart(pool)[1];

        await Task.Run(() => WorkerPool.Run(pool, new Job(part => (part == disposing ? pool : null)?.Dispose()))).WaitAsync(Patience);

        Assert.False(worker.IsAlive);
    }

    [Fact]
    public void Workers_do_not_inherit_the_async_locals_of_their_creator()
    {
        var request = new AsyncLocal<string> { Value = "request" };
        using var pool = new WorkerPool(2);
        string?[] seen = new string?[2];

        WorkerPool.Run(pool, new Job(part => seen[part] = request.Value));

        Assert.Equal(("request", null), (seen[0], seen[1]));
    }

    private static Thread[] ThreadOfEachPart(WorkerPool pool)
    {
        var threads = new Thread[pool.Threads];
        WorkerPool.Run(pool, new Job(part => Assert.Null(Interlocked.Exchange(ref threads[part], Thread.CurrentThread))));
        Assert.All(threads, Assert.NotNull);
        return threads;
    }

    private readonly struct Job(Action<int> run) : IJob
    {
        public void Run(int part, int parts) => run(part);
    }
}
