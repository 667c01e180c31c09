using StackExchange.Redis;

namespace HpSparse.Server.Storage;

/// <summary>A string for each model.</summary>
/// <remarks>
/// Values travel in pieces. As one command, the largest would outlast the client's timeout of 5 s on any link below 430 Mbit/s, and
/// hold up the leases that share its connection.
/// </remarks>
internal sealed class RedisStore(IConnectionMultiplexer redis) : IStore
{
    private const string Prefix = "hpsparse/models/";
    private const int PieceBytes = 1 << 20;

    /// <summary>Longer than any PUT, so this only clears up after a silo that was killed.</summary>
    private static readonly TimeSpan DraftLife = 3 * Bounds.LongestDeadline;

    private static readonly string FindLine = $"""
        local start = redis.call('EXISTS', KEYS[1]) == 1 and redis.call('GETRANGE', KEYS[1], 0, {StoredForm.MostLineBytes - 1})
        local line = start and start:sub(1, start:find('\n', 1, true) or #start)
        """;

    private static readonly string ReadLine = $"{FindLine} return line";

    private static readonly string Replace = $"""
        {FindLine}
        if line ~= (ARGV[1] or false) then return 0 end
        if KEYS[2] then
            redis.call('RENAME', KEYS[2], KEYS[1])
            redis.call('PERSIST', KEYS[1])
        else
            redis.call('DEL', KEYS[1])
        end
        return 1
        """;

    private readonly IDatabase _database = redis.GetDatabase();

    public string KeyOf(string name) => Prefix + name;

    /// <summary>The braces keep it on the model's node, should Redis itself be a cluster.</summary>
    public string DraftKeyOf(string name, Guid revision) => $"{{{KeyOf(name)}}}/{revision}";

    public async Task<string[]> ListAsync()
    {
        HashSet<string> keys = [];
        foreach (IServer server in redis.GetServers().Where(server => !server.IsReplica))
        {
            await foreach (RedisKey key in server.KeysAsync(_database.Database, $"{Prefix}*"))
            {
                keys.Add(key.ToString());
            }
        }

        return [.. keys];
    }

    public async Task<byte[]?> ReadLineAsync(string key) => (byte[]?)await _database.ScriptEvaluateAsync(ReadLine, [key]);

    public async Task<byte[]?> ReadAsync(string key)
    {
        byte[]? line = await ReadLineAsync(key);
        byte[] value = new byte[Math.Min(StoredForm.MostBytes, await _database.StringLengthAsync(key))];
        for (int start = 0; start < value.Length; start += PieceBytes)
        {
            ReadOnlyMemory<byte> piece = await _database.StringGetRangeAsync(key, start, Math.Min(value.Length, start + PieceBytes) - 1);
            piece.CopyTo(value.AsMemory(start));
        }

        // Each revision has a line of its own, so pieces that were read between two equal lines belong together.
        return line is not null && await ReadLineAsync(key) is { } after && after.AsSpan().SequenceEqual(line) ? value : null;
    }

    public async Task WriteDraftAsync(string draft, byte[] line, ReadOnlyMemory<byte> matrix, CancellationToken cancellation)
    {
        await _database.StringSetAsync(draft, line, DraftLife);
        for (int start = 0; start < matrix.Length; start += PieceBytes)
        {
            cancellation.ThrowIfCancellationRequested();
            await _database.StringAppendAsync(draft, matrix[start..Math.Min(matrix.Length, start + PieceBytes)]);
        }
    }

    public Task DiscardAsync(string draft) => _database.KeyDeleteAsync(draft);

    public async Task<bool> TryReplaceAsync(string key, byte[]? line, string? draft)
    {
        RedisKey[] keys = draft is null ? [key] : [key, draft];
        RedisValue[] expected = line is null ? [] : [line];
        return (bool)await _database.ScriptEvaluateAsync(Replace, keys, expected);
    }

    public Task PingAsync() => _database.PingAsync();

    public void Dispose() => redis.Dispose();
}
