using HpSparse.Formats;
using HpSparse.Server.Storage;
using Microsoft.Extensions.Caching.Memory;

namespace HpSparse.Server.Models;

/// <summary>A silo's right to take a model for the current one, without asking the store again.</summary>
internal sealed record Lease(ModelDefinition Model, Deadline End)
{
    /// <summary>Whether this silo solves it: it is replicated, or its grain has turned out to be here.</summary>
    public bool IsLocal { get; set; }
}

/// <summary>Which revision of each model is the current one.</summary>
/// <remarks>
/// Only the store is believed, and only for a second from when it was asked. A change is acknowledged a second after the store has it.
/// No later request can thus meet the old model, even on a silo that was paused, or cut off from the others.
/// </remarks>
internal sealed class Leases(ModelStore store, Settings settings) : IDisposable
{
    private static readonly TimeSpan Term = TimeSpan.FromSeconds(1);

    /// <summary>For timers that fire early, and clocks that run apart.</summary>
    private static readonly TimeSpan Slack = TimeSpan.FromMilliseconds(20);

    private readonly MemoryCache _leases = new(new MemoryCacheOptions());
    private readonly Lock _lock = new();
    private long _drops;

    /// <exception cref="RefusalException">There is no such model, or the store does not say in time.</exception>
    public async ValueTask<Lease> GetAsync(string name, Deadline deadline, CancellationToken cancellation)
    {
        try
        {
            return _leases.Get<Lease>(name) is { End.HasPassed: false } held
                ? held
                : await RenewAsync(name).WaitAsync(deadline.Left + Bounds.Grace, cancellation);
        }
        catch (TimeoutException)
        {
            throw RefusalException.Unavailable("The store of models did not answer in time. Try again.");
        }
    }

    /// <summary>Ends this silo's lease.</summary>
    public void Drop(string name)
    {
        lock (_lock)
        {
            _drops++;
            _leases.Remove(name);
        }
    }

    /// <summary>Waits until the leases that other silos hold now have ended.</summary>
    public Task OutlastOthersAsync() => settings.Redis is null ? Task.CompletedTask : Task.Delay(Term + Slack);

    public void Dispose() => _leases.Dispose();

    private async Task<Lease> RenewAsync(string name)
    {
        (Deadline end, long drops) = (Deadline.In(Term), Volatile.Read(ref _drops));
        ModelDefinition model = await store.FindAsync(name) ?? throw RefusalException.NotFound(name);
        var lease = new Lease(model, end) { IsLocal = IsReplicated(model) };
        lock (_lock)
        {
            // What was read before a change serves the request that read it, and no later one.
            return drops == _drops ? _leases.Set(name, lease, 2 * Term) : lease;
        }
    }

    private bool IsReplicated(ModelDefinition model)
    {
        try
        {
            return Recipe.Parse(model.Options).IsReplicated;
        }
        catch (InputException error)
        {
            throw store.Unreadable(model.Name, $"has options that cannot be read: {error.Message}");
        }
    }
}
