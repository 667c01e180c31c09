using System.Collections.Concurrent;
using HpSparse.Server.Storage;

namespace HpSparse.Server.Tests;

/// <summary>Holds up whoever comes to it, until the test opens it.</summary>
internal sealed class Gate
{
    private readonly TaskCompletionSource _reached = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Reached => _reached.Task.WaitAsync(Client.Patience);

    public void Open() => _opened.TrySetResult();

    public Task PassAsync()
    {
        _reached.TrySetResult();
        return _opened.Task;
    }
}

/// <summary>A real store, whose answers a test can hold back. That makes a step as slow as a test needs, with no clock.</summary>
internal sealed class GatedStore(IStore store) : IStore
{
    private readonly ConcurrentDictionary<string, Gate> _next = new();
    private readonly ConcurrentBag<Gate> _all = [];

    /// <summary>Holds the answer to the next call of this method.</summary>
    public Gate Hold(string method)
    {
        var gate = new Gate();
        _all.Add(gate);
        return _next[method] = gate;
    }

    /// <summary>A set-up starts by reading its value.</summary>
    public Gate HoldSetUp() => Hold(nameof(ReadAsync));

    public void OpenAll() => _all.ToList().ForEach(gate => gate.Open());

    public string KeyOf(string name) => store.KeyOf(name);

    public string DraftKeyOf(string name, Guid revision) => store.DraftKeyOf(name, revision);

    public Task<string[]> ListAsync() => store.ListAsync();

    public Task<byte[]?> ReadLineAsync(string key) => PassAsync(store.ReadLineAsync(key), nameof(ReadLineAsync));

    public Task<byte[]?> ReadAsync(string key) => PassAsync(store.ReadAsync(key), nameof(ReadAsync));

    public Task WriteDraftAsync(string draft, byte[] line, ReadOnlyMemory<byte> matrix, CancellationToken cancellation) =>
        store.WriteDraftAsync(draft, line, matrix, cancellation);

    public async Task DiscardAsync(string draft)
    {
        await store.DiscardAsync(draft);
        await PassAsync(Task.FromResult(true), nameof(DiscardAsync));
    }

    public Task<bool> TryReplaceAsync(string key, byte[]? line, string? draft) => store.TryReplaceAsync(key, line, draft);

    public Task PingAsync() => store.PingAsync();

    public void Dispose() => store.Dispose();

    private async Task<TResult> PassAsync<TResult>(Task<TResult> call, string method)
    {
        TResult result = await call;
        await (_next.TryRemove(method, out Gate? gate) ? gate.PassAsync() : Task.CompletedTask);
        return result;
    }
}
