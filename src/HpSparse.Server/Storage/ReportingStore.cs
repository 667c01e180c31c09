using System.Net;
using HpSparse.Formats;
using StackExchange.Redis;

namespace HpSparse.Server.Storage;

/// <summary>Logs why a store failed, and tells the client only that it did. The cause may name paths and hosts.</summary>
internal sealed partial class ReportingStore(IModelStore store, ILogger<ReportingStore> log) : IModelStore, IDisposable
{
    public async Task<byte[]> ReadAsync(string name, int mostBytes)
    {
        byte[] value = [];
        await ReportAsync(async () => value = await store.ReadAsync(name, mostBytes));
        return value;
    }

    public Task WriteAsync(string name, ReadOnlyMemory<byte> value) => ReportAsync(() => store.WriteAsync(name, value));

    public Task DeleteAsync(string name) => ReportAsync(() => store.DeleteAsync(name));

    public Task PingAsync() => ReportAsync(store.PingAsync);

    public void Dispose() => (store as IDisposable)?.Dispose();

    private async Task ReportAsync(Func<Task> use)
    {
        try
        {
            await use();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or InputException or RedisException or TimeoutException)
        {
            LogFailure(error);
            throw new RefusalException(HttpStatusCode.ServiceUnavailable, "The store of models failed; the server's log says why.");
        }
    }

    [LoggerMessage(LogLevel.Error, "The store of models failed.")]
    private partial void LogFailure(Exception error);
}
