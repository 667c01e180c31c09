using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace HpSparse.Formats;

/// <summary>NumPy's .npy: a magic string, a Python dictionary that gives type, order and shape, then the raw numbers.</summary>
internal static partial class NpyFormat
{
    private const int MaxHeaderBytes = 1 << 20;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>Reads a stream of so many bytes, which need not be able to seek.</summary>
    public static DenseArray Read(Stream stream, long length)
    {
        (string header, long headerBytes) = ReadHeader(stream);
        (ElementType type, int parts) = ParseType(header);
        Match order = OrderEntry().Match(header);
        long[] axes = (order.Success ? AxesIn(header) : null)
            ?? throw new InputException("the .npy header is damaged: it gives no usable order and shape. Save the file again.");
        DenseArray array = type.ReadArray(stream, Axes.Of(axes), order.Groups[1].Value == "True", length - headerBytes, parts);
        long rest = length - headerBytes - ((long)array.Values.Length * type.Size);
        if (rest > 0)
        {
            throw new InputException($"{rest:N0} bytes follow the {array.Shape} array. Save one array to a file.");
        }

        return array with { IsFlat = axes.Length < 2 };
    }

    /// <summary>Reads only the header. Returns the lengths of the axes, or null for anything but numbers.</summary>
    public static long[]? ReadShape(Stream stream)
    {
        string header = ReadHeader(stream).Text;
        bool holdsNumbers = TypeEntry().Match(header).Groups["kind"].Value is "b" or "i" or "u" or "f" or "c";
        return holdsNumbers ? AxesIn(header) : null;
    }

    /// <summary>Reads an array of one short word.</summary>
    public static string ReadWord(Stream stream)
    {
        ReadHeader(stream);
        byte[] letters = new byte[64];
        return Encoding.ASCII.GetString(letters, 0, stream.ReadAtLeast(letters, letters.Length, throwOnEndOfStream: false))
            .Replace("\0", "");
    }

    public static void Write(Stream stream, DenseArray array)
    {
        const int Alignment = 64;
        const int PrefixBytes = 10;
        string shape = array.IsFlat ? $"({array.Rows},)" : $"({array.Shape.Replace("x", ", ")})";
        string header = $"{{'descr': '<{(array.IsComplex ? "c16" : "f8")}', 'fortran_order': False, 'shape': {shape}, }}";
        header = header.PadRight((2 * Alignment) - PrefixBytes - 1) + "\n";

        stream.Write(Magic);
        stream.Write([1, 0, (byte)header.Length, 0]);
        stream.Write(Encoding.ASCII.GetBytes(header));
        ElementType.WriteDoubles(stream, array.Values);
    }

    private static (string Text, long Bytes) ReadHeader(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.ASCII, leaveOpen: true);
        if (!Magic.SequenceEqual(reader.ReadBytes(Magic.Length)))
        {
            throw new InputException("it does not start as a .npy file does. Save the array with numpy.save.");
        }

        byte major = reader.ReadByte();
        byte minor = reader.ReadByte();
        if (major is < 1 or > 3)
        {
            throw new InputException($".npy version {major}.{minor} is not supported. Save it as version 1, 2 or 3.");
        }

        long length = major == 1 ? reader.ReadUInt16() : reader.ReadUInt32();
        if (length > MaxHeaderBytes)
        {
            throw new InputException($"the .npy header claims {length:N0} bytes; the limit is {MaxHeaderBytes:N0}. Save the file again.");
        }

        byte[] header = new byte[length];
        stream.ReadExactly(header);
        return (Encoding.Latin1.GetString(header), Magic.Length + (major == 1 ? 4 : 6) + length);
    }

    private static long[]? AxesIn(string header) => ShapeEntry().Match(header) is { Success: true } shape
        ? [.. shape.Groups["axis"].Captures.Select(axis => long.Parse(axis.ValueSpan, CultureInfo.InvariantCulture))]
        : null;

    private static (ElementType Type, int Parts) ParseType(string header)
    {
        Match entry = TypeEntry().Match(header);
        if (!entry.Success)
        {
            throw new InputException("the .npy header names no plain number type. Save an ordinary array, not a structured one.");
        }

        char kind = entry.Groups["kind"].Value[0];
        _ = int.TryParse(entry.Groups["size"].ValueSpan, CultureInfo.InvariantCulture, out int size);
        bool bigEndian = entry.Groups["order"].Value == ">", isComplex = kind == 'c' && size % 8 == 0;
        ElementType? type = isComplex ? ElementType.Find('f', size / 2, bigEndian) : ElementType.Find(kind, size, bigEndian);
        return type is not null ? (type, isComplex ? 2 : 1) : throw new InputException(kind switch
        {
            'O' => "it is an object array. Save numbers with astype(float), or a SciPy sparse matrix with scipy.sparse.save_npz.",
            _ => $"its type {InputException.Quote(entry.Groups["type"].ValueSpan)} is not a number. Save the array with astype(float).",
        });
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"](?<type>(?<order>[<>|=]?)(?<kind>[A-Za-z])(?<size>[^'"]{0,20}))['"]""")]
    private static partial Regex TypeEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderEntry();

    // Python 2 wrote an L after long integers.
    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?>\s*(?<axis>[0-9]{1,18})L?\s*(,|(?=\))))*\s*\)""")]
    private static partial Regex ShapeEntry();
}
