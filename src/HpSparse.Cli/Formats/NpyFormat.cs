using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace HpSparse.Cli.Formats;

/// <summary>NumPy's .npy: a magic string, a Python dictionary that gives type, order and shape, then the raw numbers.</summary>
internal static partial class NpyFormat
{
    private const int MaxHeaderBytes = 1 << 20;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static DenseArray Read(Stream stream)
    {
        string header = ReadHeader(stream);
        (ElementType type, int parts) = ParseType(header);
        Match order = OrderEntry().Match(header);
        Match shape = ShapeEntry().Match(header);
        if (!order.Success || !shape.Success)
        {
            throw new InputException("the .npy header is damaged: it gives no usable order and shape. Save the file again.");
        }

        long[] axes = [.. shape.Groups["axis"].Captures.Select(axis => long.Parse(axis.ValueSpan, CultureInfo.InvariantCulture))];
        DenseArray array = type.ReadArray(stream, Axes.Of(axes), order.Groups[1].Value == "True", stream.Length - stream.Position, parts);
        if (stream.Position < stream.Length)
        {
            throw new InputException(
                $"{stream.Length - stream.Position:N0} bytes follow the {array.Shape} array. Save one array to a file.");
        }

        return array with { IsFlat = axes.Length < 2 };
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

    private static string ReadHeader(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.ASCII, leaveOpen: true);
        stream.Position = Magic.Length;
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
        return Encoding.Latin1.GetString(header);
    }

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
            'O' => "it is an object array. Save numbers with astype(float), or a SciPy sparse matrix with scipy.io.mmwrite.",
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
