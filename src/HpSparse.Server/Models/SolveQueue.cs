using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Threading.RateLimiting;

namespace HpSparse.Server.Models;

/// <summary>Runs a silo's solves a few at a time, on threads of the pool and never on a grain's scheduler.</summary>
internal sealed class SolveQueue : IDisposable
{
    private readonly ConcurrencyLimiter _workers;
    private readonly Histogram<double> _waits;
    private int _running, _waiting;

    public SolveQueue(Settings settings, Meter meter)
    {
        _workers = new(new() { PermitLimit = settings.Workers, QueueLimit = settings.Queue });
        meter.CreateObservableUpDownCounter("hpsparse.queue.running", () => _running, "{request}", "Requests that have a worker.");
        meter.CreateObservableUpDownCounter("hpsparse.queue.waiting", () => _waiting, "{request}", "Requests that wait for one.");
        _waits = meter.CreateHistogram<double>(
            "hpsparse.queue.wait", "s", "How long a request waited, if no worker was free.", tags: null,
            new() { HistogramBucketBoundaries = [1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30] });
    }

    public async Task<Answer> RunAsync(Func<Answer> solve, Deadline deadline, CancellationToken cancellation)
    {
        RateLimitLease free = _workers.AttemptAcquire();
        using RateLimitLease worker = free.IsAcquired ? free : await WaitAsync(deadline, cancellation).ConfigureAwait(false);

        // A request's own thread may go straight on, unless it had to wait and is now running in the wake of another's solve.
        bool mustLeave = !free.IsAcquired || TaskScheduler.Current != TaskScheduler.Default;
        await Task.CompletedTask.ConfigureAwait(mustLeave ? ConfigureAwaitOptions.ForceYielding : ConfigureAwaitOptions.None);
        Interlocked.Increment(ref _running);
        try
        {
            return RefusalException.From(solve);
        }
        finally
        {
            Interlocked.Decrement(ref _running);
        }
    }

    public void Dispose() => _workers.Dispose();

    private async Task<RateLimitLease> WaitAsync(Deadline deadline, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(deadline.Left);
        Interlocked.Increment(ref _waiting);
        try
        {
            RateLimitLease worker = await _workers.AcquireAsync(1, patience.Token).ConfigureAwait(false);
            return worker.IsAcquired ? worker : throw RefusalException.Busy();
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw RefusalException.Late("the request waited for a worker");
        }
        finally
        {
            Interlocked.Decrement(ref _waiting);
            _waits.Record(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }
    }
}
