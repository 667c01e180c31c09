using System.Text;
using HpSparse.Formats.Hdf5;

namespace HpSparse.Formats.Matlab;

/// <summary>MATLAB's level 5 MAT-file, which -v6 and -v7 write: a 128-byte header, then one block for each variable.</summary>
internal static class MatFormat
{
    public const int HeaderBytes = 128;

    /// <summary>The format counts a variable's bytes in 31 bits.</summary>
    public const int MaxWrittenEntries = (int.MaxValue - HeaderBytes) / sizeof(double);


    /// <summary>Whether the header ends in a version and "MI" in either byte order, or starts as MATLAB's do and is cut short.</summary>
    public static bool Matches(ReadOnlySpan<byte> head) => head.Length < HeaderBytes
        ? head.StartsWith("MATLAB 5.0 MAT-file"u8)
        : head[..HeaderBytes] is [.., 0, 1 or 2, (byte)'I', (byte)'M'] or [.., 1 or 2, 0, (byte)'M', (byte)'I'];

    public static Reading[] Read(Stream stream, string? name)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        stream.ReadExactly(header);
        bool bigEndian = header[^1] == 'I';
        if (header[bigEndian ? ^4 : ^3] == 2)
        {
            return Hdf5Format.Read(stream, name, isMatlab: true);
        }

        // Fields can be listed only by unpacking their struct, which is spared where a plain variable is meant.
        List<(MatVariable Variable, long Offset)> variables = ListVariables(stream, bigEndian, withFields: false);
        if (!variables.Exists(each => each.Variable.IsNumeric && (name is null || name == each.Variable.Name)))
        {
            variables = ListVariables(stream, bigEndian, withFields: true);
        }

        return Catalogue.Read(variables.Select(each => Describe(each.Variable, each.Offset)), name);

        Item Describe(MatVariable variable, long offset) =>
            new(variable.Name, variable.Kind, variable.IsNumeric ? () => Reading.Only(ReadValues(variable, offset)) : null);

        NumberArray ReadValues(MatVariable variable, long offset)
        {
            using var elements = new MatElements(stream, offset, bigEndian);
            NumberArray array = MatVariable.Walk(elements).First(found => found.Name == variable.Name).ReadValues(elements);
            elements.Verify();
            return array;
        }
    }

    /// <summary>Writes one uncompressed variable, whose name has a single letter.</summary>
    public static void Write(Stream stream, DenseArray array, char name)
    {
        const int Int8 = 1, Int32 = 5, UInt32 = 6, Double = 9;
        Axes axes = array.Axes;
        int dataBytes = array.Count * sizeof(double);
        int[] lengths = array.Depth == 1 ? [8, array.Rows, array.Columns] : [12, array.Rows, array.Columns / array.Depth, array.Depth, 0];
        int[] words =
        [
            MatElements.MatrixType, 28 + (4 * lengths.Length) + (array.Parts * (8 + dataBytes)),
            UInt32, 8, MatVariable.DoubleClass | (array.IsComplex ? MatVariable.ComplexFlag : 0), 0,
            Int32, .. lengths,
            Int8 | (1 << 16), name,
        ];

        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write(Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by hpsparse".PadRight(HeaderBytes - 4)));
        writer.Write([0, 1, (byte)'I', (byte)'M']);
        Array.ForEach(words, writer.Write);
        for (int part = 0; part < array.Parts; part++)
        {
            writer.Write(Double);
            writer.Write(dataBytes);
            double[] values = array.Part(part).Values, byColumn = new double[values.Length];
            for (int index = 0; index < values.Length; index++)
            {
                byColumn[index] = values[axes.FromColumnMajor(index)];
            }

            ElementType.WriteDoubles(stream, byColumn);
        }
    }

    private static List<(MatVariable Variable, long Offset)> ListVariables(Stream stream, bool bigEndian, bool withFields)
    {
        List<(MatVariable, long)> variables = [];
        for (long offset = HeaderBytes; offset < stream.Length && variables.Count <= Catalogue.MostItems;)
        {
            // MATLAB keeps the insides of objects in a block with no name.
            using var elements = new MatElements(stream, offset, bigEndian);
            IEnumerable<MatVariable> found = MatVariable.Walk(elements).Take(withFields ? Catalogue.MostItems + 1 : 1);
            variables.AddRange(found.TakeWhile(variable => variable.Name.Length > 0).Select(variable => (variable, offset)));
            offset = elements.End;
        }

        return variables;
    }
}
