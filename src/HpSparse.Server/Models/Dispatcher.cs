using System.Net;

namespace HpSparse.Server.Models;

/// <summary>Takes a request to its model, on this silo or another, and tries again while the cluster gets over the loss of one.</summary>
internal sealed class Dispatcher(IGrainFactory grains, Workshop workshop, ILocalSiloDetails silo)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    public async Task<(Answer Answer, bool IsLocal)> SolveAsync(
        Lease lease, Question question, Deadline deadline, CancellationToken cancellation)
    {
        string name = lease.Model.Name;
        if (!lease.IsLocal && await CallAsync(name, deadline, AskAsync, cancellation) is { } answer)
        {
            return (answer, false);
        }

        lease.IsLocal = true;
        return (await workshop.SolveAsync(name, question, deadline, cancellation), true);

        Task<Answer?> AskAsync(IModelGrain grain, CancellationToken attempt) =>
            grain.SolveAsync(question, deadline.Left, silo.SiloAddress, attempt);
    }

    /// <summary>An attempt that is given up is cancelled, so that a change which was reported as failed does not happen later.</summary>
    public async Task<TResult> CallAsync<TResult>(
        string name, Deadline deadline, Func<IModelGrain, CancellationToken, Task<TResult>> call, CancellationToken cancellation)
    {
        while (true)
        {
            using var attempt = new CancellationTokenSource();
            try
            {
                return await call(grains.GetGrain<IModelGrain>(name), attempt.Token).WaitAsync(deadline.Left + Bounds.Grace, cancellation);
            }
            catch (Exception error) when (IsPassing(error))
            {
                await attempt.CancelAsync();
                cancellation.ThrowIfCancellationRequested();
                if (deadline.Left < Pause)
                {
                    throw RefusalException.Unavailable("The model's silo or store did not answer in time. Try again.");
                }

                await Task.Delay(Pause, cancellation);
            }
        }
    }

    private static bool IsPassing(Exception error) =>
        error is OrleansException or TimeoutException or OperationCanceledException or RefusalException { Status: HttpStatusCode.Conflict };
}
