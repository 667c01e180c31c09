using System.Diagnostics;

namespace HpSparse.Threading;

/// <summary>
/// Wakes one waiting thread. The waiter polls for 50 µs, which spans the gap between two iterations of a solve, and then
/// sleeps. Unlike the framework's slim events, it allocates nothing when it first has to sleep.
/// </summary>
internal sealed class Signal : IDisposable
{
    private const int Sleeping = -1;

    private static readonly long PollTicks = Stopwatch.Frequency / 20_000;

    private readonly AutoResetEvent _wake = new(initialState: false);
    private readonly Action<AutoResetEvent> _sleep = static wake => wake.WaitOne();
    private int _count;

    /// <summary>Sleeps once on the constructing thread, so that the runtime's one-time set-up of waiting is not paid in a solve.</summary>
    public Signal() => Uninterrupted.Wait(_wake, static wake => wake.WaitOne(0));

    public void Set()
    {
        if (Interlocked.Increment(ref _count) == Sleeping + 1)
        {
            _wake.Set();
        }
    }

    /// <param name="defersInterrupt">False on a worker, where an interrupt would lie in wait for some other call's observer.</param>
    public void Wait(bool defersInterrupt)
    {
        long until = Stopwatch.GetTimestamp() + PollTicks;
        while (Volatile.Read(ref _count) == 0 && Stopwatch.GetTimestamp() < until)
        {
            Thread.SpinWait(1);
        }

        if (Interlocked.Decrement(ref _count) == Sleeping)
        {
            Uninterrupted.Wait(_wake, _sleep, defersInterrupt);
        }
    }

    public void Dispose() => _wake.Dispose();
}
