using System.Text;

namespace HpSparse.Cli.Formats.Matlab;

/// <summary>MATLAB's level 5 MAT-file, which -v6 and -v7 write: a 128-byte header, then one block for each variable.</summary>
internal static class MatFormat
{
    public const int HeaderBytes = 128;

    /// <summary>The format counts a variable's bytes in 31 bits.</summary>
    public const int MaxWrittenEntries = (int.MaxValue - HeaderBytes) / sizeof(double);

    private const int MostListed = 20;

    /// <summary>Whether the header ends in a version and "MI" in either byte order, or starts as MATLAB's do and is cut short.</summary>
    public static bool Matches(ReadOnlySpan<byte> head) => head.Length < HeaderBytes
        ? head.StartsWith("MATLAB 5.0 MAT-file"u8)
        : head is [.., 0, 1 or 2, (byte)'I', (byte)'M'] or [.., 1 or 2, 0, (byte)'M', (byte)'I'];

    public static NumberArray Read(Stream stream, string? name, Action<string> note)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        stream.ReadExactly(header);
        bool bigEndian = header[^1] == 'I';
        if (header[bigEndian ? ^4 : ^3] == 2)
        {
            throw new InputException("it is a MATLAB v7.3 file, which is HDF5. Save it again with save(..., '-v7').");
        }

        List<MatVariable> variables = ListVariables(stream, bigEndian);
        MatVariable chosen = Choose(variables, name);
        if (name is null && variables.Count > 1)
        {
            note($"read {chosen}, its only matrix.");
        }

        using var elements = new MatElements(stream, chosen.Offset, bigEndian);
        return MatVariable.ReadHeader(elements, chosen.Offset).ReadValues(elements);
    }

    /// <summary>Writes one uncompressed variable, whose name has a single letter.</summary>
    public static void Write(Stream stream, DenseArray array, char name)
    {
        const int Int8 = 1, Int32 = 5, UInt32 = 6, Double = 9;
        int dataBytes = array.Count * sizeof(double);
        int[] words =
        [
            MatElements.MatrixType, 40 + (array.Parts * (8 + dataBytes)),
            UInt32, 8, MatVariable.DoubleClass | (array.IsComplex ? MatVariable.ComplexFlag : 0), 0,
            Int32, 8, array.Rows, array.Columns,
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
            ElementType.WriteDoubles(stream, array.Part(part).Transpose().Values);
        }
    }

    private static List<MatVariable> ListVariables(Stream stream, bool bigEndian)
    {
        var variables = new List<MatVariable>();
        for (long offset = HeaderBytes; offset < stream.Length;)
        {
            using var elements = new MatElements(stream, offset, bigEndian);
            var variable = MatVariable.ReadHeader(elements, offset);
            offset = elements.End;

            // MATLAB keeps the insides of objects in a block with no name.
            if (variable.Name.Length > 0)
            {
                variables.Add(variable);
            }
        }

        return variables;
    }

    private static MatVariable Choose(List<MatVariable> variables, string? name)
    {
        if (variables.Count == 0)
        {
            throw new InputException("the MATLAB file is empty.");
        }

        List<MatVariable> candidates = variables.FindAll(variable => name is null ? variable.IsNumeric : variable.Name == name);
        if (candidates.Count == 1)
        {
            return candidates[0];
        }

        string listing = string.Join(", ", variables.Take(MostListed)) + (variables.Count > MostListed ? ", ..." : "");
        throw new InputException((name, candidates.Count) switch
        {
            (null, 0) => $"it holds no matrix, only {listing}. Save the numbers as a variable of their own.",
            (null, _) => $"it holds {listing}. Choose one by adding its name to the path, as in :{candidates[0].Name}",
            _ => $"it has no single variable {InputException.Quote(name)}; it holds {listing}.",
        });
    }
}
