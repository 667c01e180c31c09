using StackExchange.Redis;

namespace HpSparse.Server.Storage;

internal sealed class RedisStore(IConnectionMultiplexer redis) : IModelStore, IDisposable
{
    private readonly IDatabase _database = redis.GetDatabase();

    public async Task<byte[]> ReadAsync(string name, int mostBytes) =>
        (byte[]?)await _database.StringGetRangeAsync(KeyOf(name), 0, mostBytes - 1) ?? [];

    public Task WriteAsync(string name, ReadOnlyMemory<byte> value) => _database.StringSetAsync(KeyOf(name), value);

    public Task DeleteAsync(string name) => _database.KeyDeleteAsync(KeyOf(name));

    public Task PingAsync() => _database.PingAsync();

    public void Dispose() => redis.Dispose();

    private static RedisKey KeyOf(string name) => $"hpsparse/models/{name}";
}
