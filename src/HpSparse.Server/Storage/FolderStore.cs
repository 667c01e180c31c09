using System.Security.Cryptography;
using System.Text;
using HpSparse.Formats;
using Microsoft.Win32.SafeHandles;

namespace HpSparse.Server.Storage;

/// <summary>A file for each model, named by the hash of its name, so that no name becomes a path and case matters everywhere.</summary>
internal sealed class FolderStore : IStore
{
    private const string Extension = ".model", DraftPrefix = ".hpsparse-", DraftExtension = ".tmp";

    private readonly string _folder;
    private readonly Action<string> _sync;
    private readonly FileStream _lock;

    /// <param name="folder">It is made if need be.</param>
    /// <param name="sync"><see cref="Folders.Sync"/>.</param>
    public FolderStore(string folder, Action<string> sync)
    {
        _sync = sync;
        _folder = InputException.About("--data", () => Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        Create(_folder);
        try
        {
            _lock = new(PathOf("lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error)
        {
            throw new InputException($"{folder} cannot be locked; two servers can share models only through --redis. {error.Message}");
        }

        // With the lock held, any draft is that of a server which was killed.
        Array.ForEach(Directory.GetFiles(_folder, $"{DraftPrefix}*{DraftExtension}"), File.Delete);
    }

    public string KeyOf(string name) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name))) + Extension;

    public string DraftKeyOf(string name, Guid revision) => $"{DraftPrefix}{revision:N}{DraftExtension}";

    public Task<string[]> ListAsync() =>
        Task.Run(() => Array.ConvertAll(new DirectoryInfo(_folder).GetFiles($"*{Extension}"), file => file.Name));

    public async Task<byte[]?> ReadLineAsync(string key) =>
        await ReadAsync(key, StoredForm.MostLineBytes) is { } start ? StoredForm.LineOf(start).ToArray() : null;

    public Task<byte[]?> ReadAsync(string key) => ReadAsync(key, StoredForm.MostBytes);

    public Task WriteDraftAsync(string draft, byte[] line, ReadOnlyMemory<byte> matrix, CancellationToken cancellation) => Task.Run(
        () =>
        {
            using SafeFileHandle file = File.OpenHandle(PathOf(draft), FileMode.CreateNew, FileAccess.Write);
            RandomAccess.Write(file, [line, matrix], fileOffset: 0);
            RandomAccess.FlushToDisk(file);
        },
        cancellation);

    public Task DiscardAsync(string draft) => Task.Run(() => File.Delete(PathOf(draft)));

    /// <summary>Nothing can come between the comparison and the move: this server is alone, and changes a model in turns.</summary>
    public Task<bool> TryReplaceAsync(string key, byte[]? line, string? draft) => Task.Run(async () =>
    {
        byte[]? found = await ReadLineAsync(key);
        if ((found is null) != (line is null) || !found.AsSpan().SequenceEqual(line))
        {
            return false;
        }

        if (draft is null)
        {
            File.Delete(PathOf(key));
        }
        else
        {
            if (found is not null && !OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(PathOf(draft), File.GetUnixFileMode(PathOf(key)));
            }

            File.Move(PathOf(draft), PathOf(key), overwrite: true);
        }

        _sync(_folder);
        return true;
    });

    public Task PingAsync() => Directory.Exists(_folder) ? Task.CompletedTask : throw new DirectoryNotFoundException(_folder);

    public void Dispose() => _lock.Dispose();

    /// <summary>A new folder is a new name in its parent, and has to reach the disk as well.</summary>
    private void Create(string folder)
    {
        if (!Directory.Exists(folder) && Path.GetDirectoryName(folder) is { } parent)
        {
            Create(parent);
            Directory.CreateDirectory(folder);
            _sync(parent);
        }
    }

    private async Task<byte[]?> ReadAsync(string key, int mostBytes)
    {
        try
        {
            await using var file = new FileStream(PathOf(key), FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
            byte[] value = new byte[Math.Min(mostBytes, file.Length)];
            await file.ReadExactlyAsync(value);
            return value;
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    private string PathOf(string key) => Path.Join(_folder, key);
}
