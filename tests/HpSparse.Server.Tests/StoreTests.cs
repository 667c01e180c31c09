using HpSparse.Benchmarks.Serving;
using HpSparse.Server.Storage;
using StackExchange.Redis;

namespace HpSparse.Server.Tests;

public sealed class StoreTests : IDisposable
{
    private static readonly byte[] First = [.. "first\n"u8], Second = [.. "second\n"u8];

    private readonly TemporaryFolder _folder = new();

    [Fact]
    public async Task A_folder_replaces_only_what_is_expected()
    {
        using var store = new FolderStore(_folder.Path, Folders.Sync);
        await AssertReplacesOnlyWhatIsExpectedAsync(store);
    }

    [Fact]
    public async Task A_folder_is_synced_after_each_change_of_its_names()
    {
        string data = Path.Join(_folder["new"], "data");
        List<(string Folder, int Models)> synced = [];
        using var store = new FolderStore(data, folder => synced.Add((folder, Directory.GetFiles(folder, "*.model").Length)));

        await ReplaceAsync(store, expected: null, First);
        await store.TryReplaceAsync(store.KeyOf("m"), First, draft: null);

        Assert.Equal([(_folder.Path, 0), (_folder["new"], 0), (data, 1), (data, 0)], synced);
        Assert.True(OperatingSystem.IsWindows() || Record.Exception(() => Folders.Sync(_folder["none"])) is IOException);
    }

    [Fact]
    public async Task A_start_clears_drafts_and_nothing_else()
    {
        using (var killed = new FolderStore(_folder.Path, Folders.Sync))
        {
            await ReplaceAsync(killed, expected: null, First);
            await killed.WriteDraftAsync(killed.DraftKeyOf("m", Guid.NewGuid()), Second, default, default);
            await File.WriteAllTextAsync(_folder["notes.tmp"], "");
        }

        using var store = new FolderStore(_folder.Path, Folders.Sync);

        Assert.Equal([_folder["notes.tmp"]], Directory.GetFiles(_folder.Path, "*.tmp"));
        Assert.Equal(First, await store.ReadAsync(store.KeyOf("m")));
    }

    [Fact]
    public async Task A_replaced_file_keeps_its_permissions()
    {
        if (!OperatingSystem.IsWindows())
        {
            const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            using var store = new FolderStore(_folder.Path, Folders.Sync);
            await ReplaceAsync(store, expected: null, First);
            File.SetUnixFileMode(_folder[store.KeyOf("m")], Private);

            await ReplaceAsync(store, First, Second);

            Assert.Equal(Private, File.GetUnixFileMode(_folder[store.KeyOf("m")]));
        }
    }

    [RedisFact]
    public async Task Redis_replaces_only_what_is_expected_and_only_its_drafts_expire()
    {
        using ChildProcess redis = await ChildProcess.RedisAsync();
        ConnectionMultiplexer connection = await ConnectionMultiplexer.ConnectAsync(redis.Address);
        using var store = new RedisStore(connection);
        await AssertReplacesOnlyWhatIsExpectedAsync(store);
        string draft = store.DraftKeyOf("m", Guid.NewGuid());

        await store.WriteDraftAsync(draft, First, Second, default);
        Assert.NotNull(await connection.GetDatabase().KeyTimeToLiveAsync(draft));
        Assert.True(await store.TryReplaceAsync(store.KeyOf("m"), line: null, draft));
        Assert.Null(await connection.GetDatabase().KeyTimeToLiveAsync("hpsparse/models/m"));

        await connection.GetDatabase().StringSetAsync("hpsparse/models/m", "");
        Assert.Empty(Assert.IsType<byte[]>(await store.ReadLineAsync(store.KeyOf("m"))));
    }

    /// <summary>This Redis hangs up on a command or a reply of 3 MB, so none can have carried the value whole.</summary>
    [RedisFact]
    public async Task Redis_takes_a_large_value_in_pieces_and_never_gives_pieces_of_two()
    {
        using ChildProcess redis =
            await ChildProcess.RedisAsync("--client-query-buffer-limit", "3mb", "--client-output-buffer-limit", "normal 3mb 0 0");
        using var store = new RedisStore(await ConnectionMultiplexer.ConnectAsync(redis.Address));
        byte[] large = new byte[(24 << 20) + 1];
        new Random(1).NextBytes(large);

        for (int round = 0; round < 3; round++)
        {
            Assert.True(await ReplaceAsync(store, round == 0 ? null : Second, First, large));
            Assert.True(IsWhole(await store.ReadAsync(store.KeyOf("m"))));

            Task<byte[]?> reading = store.ReadAsync(store.KeyOf("m"));
            await ReplaceAsync(store, First, Second);
            Assert.True(await reading is not { } value || IsWhole(value));
        }

        bool IsWhole(ReadOnlySpan<byte> value) => value.StartsWith(First) && value[First.Length..].SequenceEqual(large);
    }

    public void Dispose() => _folder.Dispose();

    private static async Task<bool> ReplaceAsync(IStore store, byte[]? expected, byte[] line, byte[]? matrix = null)
    {
        string draft = store.DraftKeyOf("m", Guid.NewGuid());
        await store.WriteDraftAsync(draft, line, matrix, default);
        return await store.TryReplaceAsync(store.KeyOf("m"), expected, draft);
    }

    private static async Task AssertReplacesOnlyWhatIsExpectedAsync(IStore store)
    {
        string key = store.KeyOf("m");
        Assert.False(await ReplaceAsync(store, expected: [], Second));
        Assert.True(await ReplaceAsync(store, expected: null, First, matrix: [0, 10, 255]));

        Assert.False(await ReplaceAsync(store, expected: null, Second));
        Assert.False(await ReplaceAsync(store, Second, Second));
        Assert.False(await store.TryReplaceAsync(key, Second, draft: null));
        Assert.Equal([key], await store.ListAsync());
        Assert.Equal(First, await store.ReadLineAsync(key));
        byte[] whole = [.. First, 0, 10, 255];
        Assert.Equal(whole, await store.ReadAsync(key));

        Assert.True(await store.TryReplaceAsync(key, First, draft: null));
        Assert.Null(await store.ReadLineAsync(key));
        Assert.Null(await store.ReadAsync(key));
    }
}
