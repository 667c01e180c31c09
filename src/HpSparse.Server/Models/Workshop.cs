using System.Threading.RateLimiting;

namespace HpSparse.Server.Models;

/// <summary>Where a silo's solves run: a few at a time, on threads of the pool and never on a grain's scheduler.</summary>
internal sealed class Workshop(Settings settings) : IDisposable
{
    private readonly ConcurrencyLimiter _benches = new(new() { PermitLimit = settings.Workers, QueueLimit = settings.Queue });

    public async Task<Answer> SolveAsync(PreparedModel model, Question problems, Deadline deadline, CancellationToken cancellation)
    {
        // A request's own thread may go straight on, unless it had to wait and is now running in the wake of another's solve.
        ValueTask<RateLimitLease> turn = _benches.AcquireAsync(1, cancellation);
        bool mustLeave = !turn.IsCompleted || TaskScheduler.Current != TaskScheduler.Default;
        using RateLimitLease bench = await turn.ConfigureAwait(false);
        if (!bench.IsAcquired)
        {
            throw RefusalException.Busy();
        }

        await Task.CompletedTask.ConfigureAwait(mustLeave ? ConfigureAwaitOptions.ForceYielding : ConfigureAwaitOptions.None);
        return RefusalException.From(() => model.Solve(problems.Measurements, problems.Count, deadline, cancellation));
    }

    public void Dispose() => _benches.Dispose();
}
