using HpSparse.Cli.Formats.Matlab;
using HpSparse.Cli.Formats.Text;

namespace HpSparse.Cli.Formats;

/// <summary>What a file is wanted for, which settles whether lines such as "1,5" hold one number or two.</summary>
internal enum Role
{
    Matrix,
    Signal,

    /// <summary>A signal in which NaN, an empty cell or a transparent pixel marks a gap.</summary>
    SignalWithGaps,
}

/// <summary>Reads any supported file. The format is told from the content. Only BART's, which has no mark, goes by its name.</summary>
internal static class DataFile
{
    /// <summary>Reads <paramref name="argument"/>: a path, or FILE:NAME for one variable of a MATLAB file.</summary>
    public static NumberArray Read(string argument, Role role, Action<string> note)
    {
        (string path, string? variable) = SplitVariable(argument);
        try
        {
            if (variable is null && CflFormat.PairAt(path) is var (data, header))
            {
                return Admit(ReadPair(data, header), role);
            }

            using Stream stream = Open(path);
            return Read(stream, variable, role, remark => note($"{path}: {remark}"));
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            string cause = error is FileNotFoundException or DirectoryNotFoundException ? "there is no such file." : error.Message;
            throw new InputException($"{path}: {cause}");
        }
    }

    /// <summary>Reads a seekable stream. Whatever its bytes, the only exception is <see cref="InputException"/>.</summary>
    public static NumberArray Read(Stream stream, string? variable, Role role, Action<string> note)
    {
        try
        {
            return Admit(ReadByContent(stream, variable, role, note), role);
        }
        catch (EndOfStreamException)
        {
            throw new InputException(
                $"the file is truncated: it ends after {stream.Length:N0} bytes, in the middle of its data. Copy or save it again.");
        }
        catch (Exception error) when (error is InvalidDataException || error.GetType().Name == "ZLibException")
        {
            // ZLibException is an IOException that the framework's reference assemblies leave out.
            throw new InputException("its compressed data is damaged. Copy or save it again.");
        }
    }

    /// <summary>The files that an argument reads.</summary>
    public static string[] PathsOf(string argument) =>
        CflFormat.PairAt(argument) is var (data, header) ? [data, header] : [SplitVariable(argument).Path];

    private static (string Path, string? Variable) SplitVariable(string argument)
    {
        int colon = argument.LastIndexOf(':');
        bool namesVariable = colon > 0 && !File.Exists(argument) && File.Exists(argument[..colon]);
        return namesVariable ? (argument[..colon], argument[(colon + 1)..]) : (argument, null);
    }

    private static NumberArray Admit(NumberArray array, Role role)
    {
        array.RequireFinite(allowsGaps: role == Role.SignalWithGaps);
        return role == Role.Matrix && array.Depth > 1
            ? throw new InputException($"the array is {array.Shape}. Save a matrix, with two axes.")
            : array;
    }

    private static DenseArray ReadPair(string dataPath, string headerPath)
    {
        if (File.Exists(dataPath) != File.Exists(headerPath))
        {
            throw new InputException($"BART's files come in pairs, and {(File.Exists(dataPath) ? headerPath : dataPath)} is missing.");
        }

        using Stream data = Open(dataPath), header = Open(headerPath);
        return CflFormat.Read(data, header);
    }

    private static NumberArray ReadByContent(Stream stream, string? variable, Role role, Action<string> note)
    {
        Span<byte> head = stackalloc byte[MatFormat.HeaderBytes];
        head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        if (MatFormat.Matches(head))
        {
            return MatFormat.Read(stream, variable, note);
        }

        RefuseKnownStrangers(head);
        if (variable is not null)
        {
            throw new InputException($"it is not a MATLAB v5 to v7 file, so it has no variable {InputException.Quote(variable)}.");
        }

        if (head.StartsWith(NpyFormat.Magic))
        {
            return NpyFormat.Read(stream);
        }

        if (head.StartsWith(PngFormat.Magic))
        {
            return PngFormat.Read(stream, allowsGaps: role == Role.SignalWithGaps);
        }

        if (head.StartsWith("RIFF"u8) && head.IndexOf("WAVE"u8) == 8)
        {
            return WavFormat.Read(stream);
        }

        return MatrixMarketFormat.Matches(head) ? MatrixMarketFormat.Read(stream) : TableReader.Read(stream, role, note);
    }

    private static void RefuseKnownStrangers(ReadOnlySpan<byte> head)
    {
        string? cause = head switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] =>
                "it is a zip archive, such as .xlsx or .npz. Save the sheet as CSV, or the array with numpy.save.",
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "it is an Excel workbook. Save the sheet as CSV.",
            [0x1F, 0x8B, ..] => "it is compressed with gzip. Unpack it first.",
            [0xFF, 0xD8, 0xFF, ..] => "it is a JPEG image. Convert it to a greyscale PNG.",
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "it is an HDF5 file. Save the array as .npy, or from MATLAB with -v7.",
            _ when head.StartsWith("# Created by Octave"u8) => "it is in Octave's own text format. Save it with -v7.",
            _ => null,
        };
        if (cause is not null)
        {
            throw new InputException(cause);
        }
    }

    private static FileStream Open(string path)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException("this is not a file.");
        }

        // Sharing lets a table be read while a spreadsheet has it open.
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16);
        if (file.CanSeek)
        {
            return file;
        }

        // Readers go over their input twice, which a pipe does not allow.
        using (file)
        {
            var copy = new FileStream(
                Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
            file.CopyTo(copy);
            copy.Position = 0;
            return copy;
        }
    }
}
