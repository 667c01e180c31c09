using System.IO.Compression;

namespace HpSparse.Formats;

/// <summary>Opens what the readers read. They go over their input twice, so every stream here can seek.</summary>
internal static class SourceStreams
{
    private const int BufferBytes = 1 << 16;

    public static FileStream Open(string path)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException("this is not a file.");
        }

        // Sharing lets a table be read while a spreadsheet has it open.
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, BufferBytes);
        if (file.CanSeek)
        {
            return file;
        }

        using (file)
        {
            return Spool(file.CopyTo);
        }
    }

    /// <summary>What a gzip file holds.</summary>
    public static FileStream Unpack(Stream packed) => Spool(copy =>
    {
        using var unpacked = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
        byte[] buffer = new byte[BufferBytes];
        for (int read; (read = unpacked.Read(buffer)) > 0;)
        {
            Limits.CheckUnpacked(copy.Position + read, packed.Length);
            copy.Write(buffer, 0, read);
        }
    });

    /// <summary>A temporary file with the given content, at its start.</summary>
    public static FileStream Spool(Action<Stream> write)
    {
        var copy = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, BufferBytes, FileOptions.DeleteOnClose);
        try
        {
            write(copy);
            copy.Position = 0;
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }
}
