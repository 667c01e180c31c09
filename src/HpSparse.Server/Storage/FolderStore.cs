using System.Security.Cryptography;
using System.Text;
using HpSparse.Formats;

namespace HpSparse.Server.Storage;

/// <summary>A file for each model, named by the hash of its name, so that no name becomes a path and case matters everywhere.</summary>
internal sealed class FolderStore : IModelStore, IDisposable
{
    private const string Extension = ".model";

    private readonly string _folder;
    private readonly FileStream _lock;

    public FolderStore(string folder)
    {
        _folder = InputException.About("--data", () => Directory.CreateDirectory(folder).FullName);
        try
        {
            _lock = new(Path.Join(_folder, "lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error)
        {
            throw new InputException($"{folder} cannot be locked; two servers can share models only through --redis. {error.Message}");
        }
    }

    public async Task<byte[]> ReadAsync(string name, int mostBytes)
    {
        try
        {
            await using var file = new FileStream(PathOf(name), FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
            byte[] value = new byte[Math.Min(mostBytes, file.Length)];
            await file.ReadExactlyAsync(value);
            return value;
        }
        catch (FileNotFoundException)
        {
            return [];
        }
    }

    public Task WriteAsync(string name, ReadOnlyMemory<byte> value) =>
        Task.Run(() => new OutputFile(PathOf(name), Extension).Write(file => file.Write(value.Span)));

    public Task DeleteAsync(string name) => Task.Run(() => File.Delete(PathOf(name)));

    public Task PingAsync() => Directory.Exists(_folder) ? Task.CompletedTask : throw new DirectoryNotFoundException(_folder);

    public void Dispose() => _lock.Dispose();

    private string PathOf(string name) =>
        Path.Join(_folder, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name))) + Extension);
}
