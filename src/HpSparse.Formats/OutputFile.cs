namespace HpSparse.Formats;

/// <summary>A file to be written. It appears whole or not at all, so a failure keeps what was there.</summary>
/// <remarks>A pipe or a device cannot be replaced in that way, and is written into.</remarks>
internal sealed class OutputFile
{
    private const int BufferBytes = 1 << 16;

    private readonly string _target;

    /// <summary>Checks that <paramref name="path"/> can be written, before any time is spent on its content.</summary>
    public OutputFile(string path, params string[] extensions)
    {
        Name = path;
        Extension = Path.GetExtension(path).ToLowerInvariant();
        if (!extensions.Contains(Extension))
        {
            throw new InputException($"{path}: the name must end in {string.Join(" or ", extensions)}.");
        }

        _target = Resolve(path);
        if (Directory.Exists(_target) || (File.Exists(_target) && new FileInfo(_target).IsReadOnly))
        {
            throw new InputException($"{path}: it is a folder or a read-only file, and cannot be replaced.");
        }

        if (!MayBeSpecial)
        {
            WithTemporaryFile(temporary => File.Create(temporary).Dispose());
        }

        Companion = Extension == ".cfl" ? new(CflFormat.PairAt(path)!.Value.Header, ".hdr") : null;
    }

    public string Name { get; }

    public string Extension { get; }

    /// <summary>The second file of a format that has two.</summary>
    public OutputFile? Companion { get; }

    /// <summary>Pipes and devices have no length. A link to standard output may even end in a name that no folder lists.</summary>
    private bool MayBeSpecial => File.Exists(Name) && new FileInfo(_target) is not { Exists: true, Length: > 0 };

    /// <summary>Refuses outputs that would replace an input, or each other.</summary>
    public static void RequireApart(IEnumerable<OutputFile?> outputs, IEnumerable<string?> inputs)
    {
        StringComparer comparer = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        var taken = inputs.OfType<string>().SelectMany(DataFile.PathsOf).Where(File.Exists).Select(Resolve).ToHashSet(comparer);
        foreach (OutputFile output in outputs.SelectMany(file => new[] { file, file?.Companion }).OfType<OutputFile>())
        {
            if (!taken.Add(output._target))
            {
                throw new InputException($"{output.Name}: this command already reads or writes that file. Choose another name.");
            }
        }
    }

    public void Write(Action<Stream> content) => WithTemporaryFile(temporary =>
    {
        using (FileStream? special = MayBeSpecial ? OpenIfSpecial(Name) : null)
        {
            if (special is not null)
            {
                content(special);
                return;
            }
        }

        using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, BufferBytes))
        {
            if (!OperatingSystem.IsWindows() && File.Exists(_target))
            {
                File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(_target));
            }

            content(stream);
            stream.Flush(flushToDisk: true);
        }

        File.Move(temporary, _target, overwrite: true);
    });

    /// <summary>.NET does not tell a file's type, but only a regular one lets its length be set.</summary>
    private static FileStream? OpenIfSpecial(string path)
    {
        FileStream? stream = null;
        try
        {
            stream = new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, BufferBytes);
            stream.SetLength(stream.Length);
            stream.Dispose();
            return null;
        }
        catch (FileNotFoundException)
        {
            return null; // A link to a file that is yet to be made.
        }
        catch (Exception error) when (stream is not null && error is IOException or NotSupportedException)
        {
            return stream;
        }
    }

    /// <summary>The full path with every link followed, its folders' too. So a link survives, and no file has two names.</summary>
    private static string Resolve(string path) => Follow(Path.GetFullPath(path), linksLeft: 40);

    private static string Follow(string path, int linksLeft)
    {
        if (Path.GetDirectoryName(path) is not { } folder)
        {
            return path;
        }

        folder = Follow(folder, linksLeft);
        var file = new FileInfo(Path.Join(folder, Path.GetFileName(path)));
        return file.LinkTarget is not { } target ? Path.TrimEndingDirectorySeparator(file.FullName)
            : linksLeft > 0 ? Follow(Path.TrimEndingDirectorySeparator(Path.Combine(folder, target)), linksLeft - 1)
            : throw new InputException($"{path}: its links go round in a circle.");
    }

    /// <summary>Lends a name in the target's own folder, since a rename is atomic only within one file system.</summary>
    private void WithTemporaryFile(Action<string> use)
    {
        string temporary = Path.Join(Path.GetDirectoryName(_target), $".hpsparse-{Guid.NewGuid():N}.tmp");
        try
        {
            use(temporary);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error is DirectoryNotFoundException ? "its folder does not exist." : error.Message.Replace(temporary, Name);
            throw new InputException($"{Name} cannot be written: {cause}");
        }
        catch (Exception error) when (Limits.IsFileTooLarge(error))
        {
            throw new InputException($"{Name} cannot be written: it is too large for the file system, or for the limit on a file's size.");
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }
}
