using System.Globalization;
using System.Text;
using HpSparse.Formats.Text;

namespace HpSparse.Formats;

/// <summary>BART's pair of files: NAME.hdr gives the axes in text, and NAME.cfl holds complex floats, the first axis fastest.</summary>
internal static class CflFormat
{
    private const string Heading = "# Dimensions";
    private const int CoilAxis = 3;
    private const int MostHeaderBytes = 1 << 20;

    /// <summary>The two files that a path means, by either extension or as BART names them, by neither; null if it means no pair.</summary>
    public static (string Data, string Header)? PairAt(string path)
    {
        bool isNamed = Path.GetExtension(path).ToLowerInvariant() is ".cfl" or ".hdr";
        string stem = isNamed ? path[..^4] : path;
        string Sibling(string extension) => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase) ? path : stem + extension;
        return isNamed || (!Path.Exists(path) && File.Exists(path + ".cfl")) ? (Sibling(".cfl"), Sibling(".hdr")) : null;
    }

    public static DenseArray Read(Stream data, Stream header)
    {
        long[] lengths = ReadAxes(header);
        var axes = Axes.Of(lengths);
        DenseArray array = ElementType.Find('f', sizeof(float))!.ReadArray(data, axes, columnMajor: true, data.Length, parts: 2);
        if (data.Position < data.Length)
        {
            throw new InputException(
                $"its header says {axes}, which leaves {data.Length - data.Position:N0} bytes over. They are no pair.");
        }

        if (axes.Depth == 1)
        {
            return array with { IsFlat = axes.Columns == 1 };
        }

        // Coils come last here, and first everywhere else.
        return Array.FindLastIndex(lengths, length => length > 1) == CoilAxis
            ? array.Reshape(array.Count / array.Depth, array.Depth).Transpose() with { Depth = (int)axes.Columns }
            : throw new InputException($"it is a {axes} volume. Save one slice, with any coils along the fourth axis.");
    }

    /// <summary>Refuses values that single precision would turn into infinities or zeros.</summary>
    public static void Write(OutputFile file, DenseArray array)
    {
        float[] pairs =
            InputException.About(file.Name, () => Precisions.Narrow<float>(array.Widen(2).Transpose().Values, "Write it as .npy."));
        file.Write(stream =>
        {
            using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
            Array.ForEach(pairs, writer.Write);
        });
        file.Companion!.Write(stream => stream.Write(Encoding.ASCII.GetBytes($"{Heading}\n{array.Rows} {array.Columns} \n")));
    }

    private static long[] ReadAxes(Stream header)
    {
        using var lines = new TextLines(header);
        while (header.Length <= MostHeaderBytes && lines.Next() is { } line)
        {
            if (line == Heading && lines.Next() is { Length: > 0 } sizes)
            {
                return [.. Cells.Split(sizes, Cells.Spaces).Select(ParseAxis)];
            }
        }

        throw new InputException($"its .hdr file is not BART's: it has no line '{Heading}' with the sizes below it.");
    }

    private static long ParseAxis(string text) => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long length)
        ? length
        : throw new InputException($"its .hdr file gives {InputException.Quote(text)} as a size.");
}
