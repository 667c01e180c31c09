using System.Net;
using HpSparse.Formats;
using StackExchange.Redis;

namespace HpSparse.Server.Storage;

/// <summary>What a change finds under a model's name.</summary>
/// <param name="Line">The first line of the value.</param>
/// <param name="Revision">Null if that cannot be read, which must not keep the model from being replaced.</param>
internal sealed record Incumbent(byte[] Line, Guid? Revision);

/// <summary>Models in a store. Damage is a 500 that names the model, and a failure of the store is a 503.</summary>
internal sealed partial class ModelStore(IStore store, ILogger<ModelStore> log)
{
    private const int ReadsAtOnce = 64;

    public async Task<ModelDefinition?> FindAsync(string name) => await ReadLineAsync(store.KeyOf(name)) is { } line
        ? Checked(name, () => Placed(StoredForm.ReadLine(line), store.KeyOf(name)))
        : null;

    public async Task<Incumbent?> FindIncumbentAsync(string name) =>
        await ReadLineAsync(store.KeyOf(name)) is { } line ? new(line, TryRead(line, store.KeyOf(name))?.Revision) : null;

    /// <summary>Every key, with its model if that can be read.</summary>
    public async Task<List<(string Key, ModelDefinition? Model)>> ListAsync(CancellationToken cancellation)
    {
        List<(string, ModelDefinition?)> found = [];
        foreach (string[] keys in (await UseAsync(store.ListAsync)).Chunk(ReadsAtOnce))
        {
            cancellation.ThrowIfCancellationRequested();
            byte[]?[] lines = await Task.WhenAll(keys.Select(ReadLineAsync));
            found.AddRange(
                keys.Zip(lines).Where(pair => pair.Second is not null).Select(pair => (pair.First, TryRead(pair.Second!, pair.First))));
        }

        return found;
    }

    /// <summary>The upload of this very revision, which is empty for a generator.</summary>
    public async Task<ArraySegment<byte>> ReadMatrixAsync(ModelDefinition model)
    {
        byte[] value = await UseAsync(() => store.ReadAsync(store.KeyOf(model.Name))) ?? throw RefusalException.Changed(model.Name);
        (ModelDefinition found, ArraySegment<byte> matrix) = Checked(model.Name, () => StoredForm.Read(value));
        return found.Revision == model.Revision ? matrix : throw RefusalException.Changed(model.Name);
    }

    public Task WriteDraftAsync(ModelDefinition model, ReadOnlyMemory<byte> matrix, CancellationToken cancellation) =>
        UseAsync(() => store.WriteDraftAsync(DraftKeyOf(model), StoredForm.LineFor(model, matrix.Span), matrix, cancellation));

    public async Task<ArraySegment<byte>> ReadDraftAsync(ModelDefinition model)
    {
        byte[] value = await UseAsync(() => store.ReadAsync(DraftKeyOf(model)))
            ?? throw RefusalException.Unavailable("The store has lost the upload. Send it again.");
        return Checked(model.Name, () => StoredForm.Read(value)).Matrix;
    }

    /// <summary>After this the draft cannot take effect. A failure is only logged, since the request has its answer already.</summary>
    public Task DiscardAsync(ModelDefinition model) =>
        UseAsync(() => store.DiscardAsync(DraftKeyOf(model))).ContinueWith(done => _ = done.Exception, TaskScheduler.Default);

    /// <summary>Puts a draft in the incumbent's place, or nothing, unless another change has come first.</summary>
    public async Task ReplaceAsync(string name, Incumbent? incumbent, ModelDefinition? draft)
    {
        if (!await UseAsync(() => store.TryReplaceAsync(store.KeyOf(name), incumbent?.Line, draft is null ? null : DraftKeyOf(draft))))
        {
            throw RefusalException.Changed(name);
        }
    }

    public Task PingAsync() => UseAsync(store.PingAsync);

    /// <param name="name">The model's.</param>
    /// <param name="fault">What the model is, such as "is damaged".</param>
    public RefusalException Unreadable(string name, string fault) =>
        new(HttpStatusCode.InternalServerError, $"The model '{name}' at {store.KeyOf(name)} {fault.TrimEnd('.')}.");

    private string DraftKeyOf(ModelDefinition model) => store.DraftKeyOf(model.Name, model.Revision);

    private Task<byte[]?> ReadLineAsync(string key) => UseAsync(() => store.ReadLineAsync(key));

    private ModelDefinition Placed(ModelDefinition model, string key) =>
        store.KeyOf(model.Name) == key ? model : throw new InvalidDataException("is damaged: it holds a model of another name");

    private ModelDefinition? TryRead(byte[] line, string key)
    {
        try
        {
            return Placed(StoredForm.ReadLine(line), key);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private TResult Checked<TResult>(string name, Func<TResult> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException damage)
        {
            throw Unreadable(name, damage.Message);
        }
    }

    private async Task UseAsync(Func<Task> use) => await UseAsync(async () =>
    {
        await use();
        return true;
    });

    /// <summary>Logs why the store failed, and tells the client only that it did. The cause may name paths and hosts.</summary>
    private async Task<TResult> UseAsync<TResult>(Func<Task<TResult>> use)
    {
        try
        {
            return await use();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or RedisException or TimeoutException || Limits.IsFileTooLarge(error))
        {
            LogFailure(error.Message);
            throw RefusalException.Unavailable("The store of models failed; the server's log says why.");
        }
    }

    [LoggerMessage(LogLevel.Error, "The store of models failed: {Cause}")]
    private partial void LogFailure(string cause);
}
