using HpSparse.Formats.Archives;
using HpSparse.Formats.Hdf5;
using HpSparse.Formats.Matlab;
using HpSparse.Formats.Pictures;
using HpSparse.Formats.Text;

namespace HpSparse.Formats;

/// <summary>Reads any supported file. The format is told from the content. Only BART's, which has no mark, goes by its name.</summary>
/// <remarks>A format's library is loaded only when a method that uses it is first called.</remarks>
internal static class DataFile
{
    private const int HeadBytes = 512;

    private static ReadOnlySpan<byte> GzipMagic => [0x1F, 0x8B];

    /// <summary>Reads <paramref name="argument"/>: a path, or FILE:NAME for a part of the file.</summary>
    public static InputFile Open(string argument, ReadOptions options, Action<string> note)
    {
        (string path, string? name) = SplitName(argument);
        options = options with { Name = name };
        try
        {
            if (name is null && CflFormat.PairAt(path) is var (data, header))
            {
                return new(path, Admit(Reading.Only(ReadPair(data, header)), options), note);
            }

            using Stream stream = SourceStreams.Open(path);
            return new(path, Read(stream, options), note);
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            string cause = error is FileNotFoundException or DirectoryNotFoundException ? "there is no such file." : error.Message;
            throw new InputException($"{path}: {cause}");
        }
    }

    /// <summary>Reads a seekable stream. Whatever its bytes, the only exception is <see cref="InputException"/>.</summary>
    public static Reading[] Read(Stream stream, ReadOptions options)
    {
        try
        {
            using Stream? unpacked = Head(stream).AsSpan().StartsWith(GzipMagic) ? SourceStreams.Unpack(stream) : null;
            return Admit(OfferingMissing(options, () => ReadByContent(unpacked ?? stream, options)), options);
        }
        catch (EndOfStreamException)
        {
            throw new InputException(
                $"the file is truncated: it ends after {stream.Length:N0} bytes, in the middle of its data. Copy or save it again.");
        }
        catch (Exception error) when (error is InvalidDataException || error.GetType().Name == "ZLibException")
        {
            // ZLibException is an IOException that the framework's reference assemblies leave out.
            throw new InputException("its compressed data is damaged or cut short. Copy or save it again.");
        }
    }

    /// <summary>The files that an argument reads.</summary>
    public static string[] PathsOf(string argument) =>
        CflFormat.PairAt(argument) is var (data, header) ? [data, header] : [SplitName(argument).Path];

    private static (string Path, string? Name) SplitName(string argument)
    {
        for (int colon = argument.Length - 1; colon > 0 && !File.Exists(argument); colon--)
        {
            if (argument[colon] == ':' && File.Exists(argument[..colon]))
            {
                return (argument[..colon], argument[(colon + 1)..]);
            }
        }

        return (argument, null);
    }

    private static Reading[] Admit(Reading[] readings, ReadOptions options) => Array.ConvertAll(readings, reading => reading with
    {
        Load = () => OfferingMissing(options, () =>
        {
            NumberArray array = reading.Load();
            array.RequireFinite(options.AllowsGaps);
            return options.Role == Role.Matrix && array.Depth > 1
                ? throw new InputException($"the array is {array.Shape}. Save a matrix, with two axes.")
                : array;
        }),
    });

    /// <summary>Whatever the format, the refusal of a gap among measurements names the flag that allows it.</summary>
    private static TResult OfferingMissing<TResult>(ReadOptions options, Func<TResult> read)
    {
        try
        {
            return read();
        }
        catch (InputException error) when (error.IsGap && options is { HoldsMeasurements: true, AllowsMissing: false })
        {
            throw error.And("If the measurement is lost, add --missing.");
        }
    }

    private static DenseArray ReadPair(string dataPath, string headerPath)
    {
        if (File.Exists(dataPath) != File.Exists(headerPath))
        {
            throw new InputException($"BART's files come in pairs, and {(File.Exists(dataPath) ? headerPath : dataPath)} is missing.");
        }

        using Stream data = SourceStreams.Open(dataPath), header = SourceStreams.Open(headerPath);
        return CflFormat.Read(data, header);
    }

    private static byte[] Head(Stream stream)
    {
        byte[] head = new byte[Math.Min(HeadBytes, stream.Length)];
        stream.ReadExactly(head);
        stream.Position = 0;
        return head;
    }

    private static Reading[] ReadByContent(Stream stream, ReadOptions options)
    {
        ReadOnlySpan<byte> head = Head(stream);
        return head switch
        {
            _ when head.StartsWith(NpyFormat.Magic) => Whole(() => NpyFormat.Read(stream, stream.Length)),
            _ when MatFormat.Matches(head) => MatFormat.Read(stream, options.Name),
            [(byte)'P', (byte)'K', 3, 4, ..] => ZipFormat.Read(stream, options),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => WorkbookFormat.Read(stream, options, unpackedBytes: stream.Length),
            _ when head.StartsWith(PngFormat.Magic) => Picture(note => PngFormat.Read(stream, options.AllowsGaps, note)),
            [0xFF, 0xD8, 0xFF, ..] => Picture(note => JpegFormat.Read(stream, note)),
            [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..] =>
                Picture(note => TiffFormat.Read(stream, options.AllowsGaps, note)),
            _ when WavFormat.Matches(head) => Channel(WavFormat.Read(stream), sound => sound.Columns),
            _ when Hdf5Format.Matches(stream) => Hdf5Format.Read(stream, options.Name, isMatlab: false),
            _ when Mat4Format.Matches(head) => Mat4Format.Read(stream, options.Name),
            _ when OctaveFormat.Matches(head) => OctaveFormat.Read(stream, options.Name),
            _ when MatrixMarketFormat.Matches(head) => Whole(() => MatrixMarketFormat.Read(stream, options.AllowsGaps)),
            _ => TableReader.Read(stream, options),
        };

        Reading[] Whole(Func<NumberArray> read) => options.Name is null
            ? Reading.Only(read())
            : throw new InputException($"it holds one array, with no name. Remove {InputException.Quote($":{options.Name}")}.");

        Reading[] Picture(Func<Action<string>, DenseArray> read)
        {
            List<string> notes = [];
            return Channel(read(notes.Add), picture => picture.Depth, [.. notes]);
        }

        Reading[] Channel(DenseArray all, Func<DenseArray, int> count, params string[] notes) =>
            Reading.Only(options.Name is null ? all : all.Channel(options.IndexAmong(count(all), "channel"), count(all)), notes);
    }
}
