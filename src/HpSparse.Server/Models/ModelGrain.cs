using HpSparse.Formats.Models;
using HpSparse.Server.Storage;
using Orleans.Concurrency;

namespace HpSparse.Server.Models;

/// <summary>Orleans places one of these for each model, and makes a new one elsewhere when its silo is lost.</summary>
/// <remarks>
/// Silos that hold a lease solve without a message. A change waits until the leases have run out, so once it is acknowledged no
/// silo starts a solve with the old model.
/// </remarks>
[Reentrant]
[GrainType("model")]
internal sealed class ModelGrain(IModelStore store, ModelCache cache, Workshop workshop, ILocalSiloDetails silo)
    : Grain, IModelGrain, IDisposable
{
    public static readonly TimeSpan LeaseTime = TimeSpan.FromSeconds(1);

    /// <summary>For timers that fire early, and clocks that run apart.</summary>
    private static readonly TimeSpan Slack = TimeSpan.FromMilliseconds(20);

    /// <summary>Held during a change, so that no lease is given meanwhile.</summary>
    private readonly SemaphoreSlim _turn = new(1);
    private (ModelDefinition? Definition, bool IsReplicated)? _stored;

    /// <summary>An earlier activation may have given leases too.</summary>
    private Deadline _leasedUntil = Deadline.In(LeaseTime);

    private string Name => this.GetPrimaryKeyString();

    public async Task<(ModelDefinition, bool)> PutAsync(ModelDefinition definition, byte[] upload)
    {
        ModelCache.Entry entry = cache.Try(definition, upload);
        MatrixSource matrix = (await entry.Model).Model.Matrix;
        definition = definition with { Rows = matrix.Rows, Columns = matrix.Columns };
        return (definition, !await ChangeAsync(() => store.WriteAsync(Name, definition.Store(upload)), entry));
    }

    public async Task<ModelState> GetAsync()
    {
        (ModelDefinition definition, _) = await ReadAsync(CancellationToken.None);
        return new(definition, cache.Find(Name) is { Model.IsCompletedSuccessfully: true } entry && entry.Revision == definition.Revision);
    }

    public Task<bool> DeleteAsync() => ChangeAsync(() => store.DeleteAsync(Name), entry: null);

    public async Task<(Answer?, ModelDefinition?)> SolveAsync(
        Question question, TimeSpan left, SiloAddress caller, CancellationToken cancellation)
    {
        var deadline = Deadline.In(left);
        (ModelDefinition definition, bool isReplicated) = await ReadAsync(cancellation);
        if (isReplicated || caller.Equals(silo.SiloAddress))
        {
            _leasedUntil = Deadline.In(LeaseTime);
            return (null, definition);
        }

        PreparedModel model = await cache.Get(definition).UseAsync(deadline, cancellation);
        return (await workshop.SolveAsync(model, question, deadline, cancellation), null);
    }

    public void Dispose() => _turn.Dispose();

    private async Task<(ModelDefinition, bool IsReplicated)> ReadAsync(CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            if (_stored is null)
            {
                var definition = ModelDefinition.Parse(Name, await store.ReadAsync(Name, ModelDefinition.MostBytes));
                _stored =
                    (definition, definition is not null && RefusalException.From(() => Recipe.Parse(definition.Options).IsReplicated));
            }

            if (_stored is not ({ } found, bool isReplicated))
            {
                // Unknown names must not pile up in memory.
                DeactivateOnIdle();
                throw RefusalException.NotFound(Name);
            }

            return (found, isReplicated);
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>
    /// Returns whether there was a model before. The store is read anew afterwards, since a write that failed may have happened.
    /// </summary>
    private async Task<bool> ChangeAsync(Func<Task> write, ModelCache.Entry? entry)
    {
        await _turn.WaitAsync();
        try
        {
            bool existed = await store.ReadAsync(Name, mostBytes: 1) is not [];
            await Task.Delay(existed ? _leasedUntil.Left + Slack : TimeSpan.Zero);
            _stored = null;
            await write();
            cache.Keep(Name, entry);
            return existed;
        }
        finally
        {
            _turn.Release();
        }
    }
}
