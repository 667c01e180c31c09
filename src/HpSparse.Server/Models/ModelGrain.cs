using HpSparse.Server.Storage;
using Orleans.Concurrency;

namespace HpSparse.Server.Models;

/// <summary>Orleans places one of these for each model, and makes a new one elsewhere when its silo is lost.</summary>
/// <remarks>
/// It remembers nothing of the model. While silos fail there can be two grains for one name, and the store decides between them.
/// </remarks>
[Reentrant]
[GrainType("model")]
internal sealed class ModelGrain(
    ModelStore store, Leases leases, ModelCache cache, Workshop workshop, Membership membership, ILocalSiloDetails silo)
    : Grain, IModelGrain, IDisposable
{
    /// <summary>Held for the whole of a change, its set-up included, so that a quick one cannot overtake a slow one.</summary>
    private readonly SemaphoreSlim _turn = new(1);

    private string Name => this.GetPrimaryKeyString();

    public async Task<bool> PutAsync(ModelDefinition draft, Precondition precondition, CancellationToken cancellation) =>
        await ChangeAsync(draft, precondition, cancellation) is null;

    public async Task<bool> DeleteAsync(Precondition precondition, CancellationToken cancellation) =>
        await ChangeAsync(draft: null, precondition, cancellation) is not null;

    public Task<bool> IsPreparedAsync(Guid revision) => Task.FromResult(cache.IsPrepared(Name, revision));

    public async Task<Answer?> SolveAsync(Question question, TimeSpan left, SiloAddress caller, CancellationToken cancellation) =>
        caller.Equals(silo.SiloAddress) ? null : await workshop.SolveForAnotherAsync(Name, question, Deadline.In(left), cancellation);

    public void Dispose() => _turn.Dispose();

    /// <summary>Returns what was there before.</summary>
    private async Task<Incumbent?> ChangeAsync(ModelDefinition? draft, Precondition precondition, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            Incumbent? incumbent = await store.FindIncumbentAsync(Name).WaitAsync(cancellation);

            // A call is repeated if its answer is lost, and may then find its own work.
            bool isDone = draft is null ? incumbent is null : draft.Revision == incumbent?.Revision;
            if (!isDone)
            {
                precondition.Require(Name, incumbent is not null, incumbent?.Revision);
                await ReplaceAsync(incumbent, draft, cancellation);
            }

            await (incumbent is null ? Task.CompletedTask : leases.OutlastOthersAsync());
            return incumbent;
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task ReplaceAsync(Incumbent? incumbent, ModelDefinition? draft, CancellationToken cancellation)
    {
        try
        {
            await (draft is null ? Task.CompletedTask : cache.PrepareDraftAsync(draft, cancellation));
            await membership.RequireAsync(cancellation);
            await store.ReplaceAsync(Name, incumbent, draft);
            cache.Drop(Name, revision => revision != draft?.Revision);
        }
        catch
        {
            cache.Drop(Name, revision => revision == draft?.Revision);
            throw;
        }
        finally
        {
            // Even a write that failed may have happened.
            leases.Drop(Name);
        }
    }
}
