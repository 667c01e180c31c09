using System.Net;

namespace HpSparse.Server.Models;

/// <summary>Takes a request to its model, on this silo or another, and tries again while the cluster gets over the loss of one.</summary>
internal sealed class Dispatcher(IGrainFactory grains, ModelCache cache, Workshop workshop, ILocalSiloDetails silo)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    /// <summary>
    /// How long after its deadline a call is still waited for, since a solve that runs out of time has its estimate to send.
    /// </summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    public async Task<(Answer Answer, bool IsLocal)> SolveAsync(
        string name, Question question, Deadline deadline, CancellationToken cancellation)
    {
        if (cache.Find(name) is { Lease.HasPassed: false, Model.IsCompletedSuccessfully: true } leased)
        {
            return (await workshop.SolveAsync(await leased.UseAsync(deadline, cancellation), question, deadline, cancellation), true);
        }

        return await CallAsync(name, deadline, AskAsync, cancellation);

        async Task<(Answer, bool)> AskAsync(IModelGrain grain)
        {
            // The lease counts from before it was asked for, so it ends here sooner than at the grain.
            var lease = Deadline.In(ModelGrain.LeaseTime);
            (Answer? answer, ModelDefinition? definition) = await grain.SolveAsync(question, deadline.Left, silo.SiloAddress, cancellation);
            if (answer is not null)
            {
                return (answer, false);
            }

            ModelCache.Entry entry = cache.Get(definition!);
            entry.Lease = lease;
            return (await workshop.SolveAsync(await entry.UseAsync(deadline, cancellation), question, deadline, cancellation), true);
        }
    }

    /// <summary>Every call may be repeated, since a solve changes nothing and a change gives the same result twice.</summary>
    public async Task<TResult> CallAsync<TResult>(
        string name, Deadline deadline, Func<IModelGrain, Task<TResult>> call, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return await call(grains.GetGrain<IModelGrain>(name)).WaitAsync(deadline.Left + Grace, cancellation);
            }
            catch (Exception error) when (IsPassing(error) && !cancellation.IsCancellationRequested)
            {
                if (deadline.Left < Pause)
                {
                    throw new RefusalException(
                        HttpStatusCode.ServiceUnavailable, "The model's silo or store did not answer in time. Try again.");
                }

                await Task.Delay(Pause, cancellation);
            }
        }
    }

    private static bool IsPassing(Exception error) =>
        error is OrleansException or TimeoutException or OperationCanceledException or RefusalException { Status: HttpStatusCode.Conflict };
}
