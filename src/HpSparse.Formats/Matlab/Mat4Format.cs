using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;

namespace HpSparse.Formats.Matlab;

/// <summary>MATLAB's level 4 MAT-file: for each variable five whole numbers, its name, its real parts and any imaginary ones.</summary>
internal static class Mat4Format
{
    private const int HeaderBytes = 20, LongestName = 256;
    private const int TextKind = 1, SparseKind = 2;

    /// <summary>The format has no mark, but few other files start with five numbers that make sense as its header.</summary>
    public static bool Matches(ReadOnlySpan<byte> head) => head.Length >= HeaderBytes && Header.Parse(head) is not null;

    public static Reading[] Read(Stream stream, string? name) => Catalogue.Read(List(stream), name);

    private static IEnumerable<Item> List(Stream stream)
    {
        byte[] bytes = new byte[LongestName];
        for (long offset = 0; offset < stream.Length;)
        {
            stream.Position = offset;
            stream.ReadExactly(bytes, 0, HeaderBytes);
            Header header = Header.Parse(bytes) ?? throw MatElements.Damaged($"no variable starts at byte {offset:N0}");
            stream.ReadExactly(bytes, 0, header.NameBytes);
            string name = Encoding.Latin1.GetString(bytes, 0, header.NameBytes).TrimEnd('\0');
            long start = stream.Position;
            double size = (double)header.Axes.Count * header.Parts * header.Type.Size;
            offset = start + (size <= stream.Length - start ? (long)size : throw new EndOfStreamException());
            yield return header.Kind == TextKind
                ? new(name, "text", null)
                : Item.Of(name, header.Kind == SparseKind ? "sparse" : $"{header.Axes}", () => ReadValues(stream, header, start));
        }
    }

    private static NumberArray ReadValues(Stream stream, Header header, long start)
    {
        stream.Position = start;
        DenseArray array = header.Type.ReadArray(stream, header.Axes, columnMajor: true, stream.Length - start).Widen(header.Parts);
        if (array.IsComplex)
        {
            header.Type.Read(stream, array.Count, (index, value) => array.Values[(2 * header.Axes.FromColumnMajor(index)) + 1] = value);
        }

        return header.Kind == SparseKind ? FromTriplets(array) : array;
    }

    /// <summary>A row for each entry, with its places from 1 and its parts, and a last one that gives the size.</summary>
    private static SparseArray FromTriplets(DenseArray table)
    {
        if (table.Columns is not (3 or 4) || table.IsComplex)
        {
            throw MatElements.Damaged($"a sparse matrix is stored as {table.Shape}");
        }

        DenseArray columns = table.Transpose();
        int[] rowIndices = SparseArray.Indices([.. columns.Row(0)], first: 1);
        int[] columnIndices = SparseArray.Indices([.. columns.Row(1)], first: 1);
        double[] values = [.. Enumerable.Range(0, table.Rows - 1).SelectMany(entry => table.Row(entry)[2..].ToArray())];
        return SparseArray.Of(rowIndices[^1] + 1, columnIndices[^1] + 1, rowIndices[..^1], columnIndices[..^1], values, table.Columns - 2);
    }

    private sealed record Header(ElementType Type, int Kind, Axes Axes, int Parts, int NameBytes)
    {
        /// <summary>
        /// The first number's decimal digits give the byte order, a zero, the type of the entries and the kind of matrix.
        /// </summary>
        public static Header? Parse(ReadOnlySpan<byte> bytes)
        {
            bool bigEndian = BinaryPrimitives.ReadInt32BigEndian(bytes) is >= 1000 and < 1100;
            int[] words = [.. MemoryMarshal.Cast<byte, int>(bytes[..HeaderBytes])];
            words = bigEndian == BitConverter.IsLittleEndian ? Array.ConvertAll(words, BinaryPrimitives.ReverseEndianness) : words;
            int code = words[0] - (bigEndian ? 1000 : 0);
            (char kind, int size) = (code / 10) switch
            {
                0 => ('f', 8),
                1 => ('f', 4),
                2 => ('i', 4),
                3 => ('i', 2),
                4 => ('u', 2),
                _ => ('u', 1),
            };
            return words is [_, >= 0 and int rows, >= 0 and int columns, 0 or 1, > 1 and <= LongestName] && code is >= 0 and < 60
                && code % 10 <= SparseKind
                ? new(ElementType.Find(kind, size, bigEndian)!, code % 10, new(rows, columns), words[3] + 1, words[4])
                : null;
        }
    }
}
