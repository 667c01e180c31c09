namespace HpSparse.Formats.Matlab;

/// <summary>The header of one variable in a MAT-file, and the way to its numbers.</summary>
internal sealed record MatVariable(string Name, long Flags, long[] Dimensions)
{
    public const int DoubleClass = 6;
    public const int ComplexFlag = 0x800;

    private const int StructClass = 2;
    private const int SparseClass = 5;
    private const int LastNumericClass = 15;
    private const int OpaqueClass = 17;
    private const int LogicalFlag = 0x200;

    public bool IsNumeric => Class is >= SparseClass and <= LastNumericClass;

    private int Parts => (Flags & ComplexFlag) != 0 ? 2 : 1;

    private int Class => (int)(Flags & 0xFF);

    public string Kind => Class switch
    {
        1 => "cell array",
        StructClass => "struct",
        4 => "text",
        SparseClass => $"{Axes.Describe(Dimensions)} sparse",
        _ => IsNumeric ? Axes.Describe(Dimensions) : "object",
    };

    /// <summary>A variable and, if it is one struct, its fields and theirs. At each, the elements stand before its values.</summary>
    public static IEnumerable<MatVariable> Walk(MatElements elements, string? field = null, int depth = 0)
    {
        long flags = elements.ReadShortList() is [long first, ..] ? first : throw MatElements.Damaged("a variable has no class");

        // Strings, tables and other objects of classdef classes have no dimensions here.
        long[] dimensions = (flags & 0xFF) == OpaqueClass ? [] : elements.ReadShortList();
        string name = Spell(elements.ReadShortList());
        var variable = new MatVariable(field ?? name, flags, dimensions);
        yield return variable;

        if (variable.Class != StructClass || dimensions is not [1, 1] || depth == Catalogue.MostDepth)
        {
            yield break;
        }

        int length = elements.ReadShortList() is [> 0 and < 256 and long letters] ? (int)letters
            : throw MatElements.Damaged("a struct has no names");
        foreach (long[] padded in elements.ReadShortList().Chunk(length))
        {
            long after = elements.Enter();
            foreach (MatVariable inner in elements.IsEmpty ? [] : Walk(elements, $"{variable.Name}.{Spell(padded)}", depth + 1))
            {
                yield return inner;
            }

            elements.Leave(after);
        }
    }

    /// <summary>Reads the numbers, which follow the header.</summary>
    public NumberArray ReadValues(MatElements elements)
    {
        var axes = Axes.Of(Dimensions);
        return Class == SparseClass ? ReadSparse(elements, axes) : ReadDense(elements, axes);
    }

    private static string Spell(long[] letters) =>
        string.Concat(letters.TakeWhile(letter => letter != 0).Select(letter => letter is > ' ' and <= '~' ? (char)letter : '?'));

    /// <summary>All real parts, then any imaginary ones.</summary>
    private DenseArray ReadDense(MatElements elements, Axes axes)
    {
        DenseArray array = elements.ReadDense(axes).Widen(Parts);
        if (array.IsComplex)
        {
            elements.ReadNumbers(array.Count, (index, value) => array.Values[(2 * axes.FromColumnMajor(index)) + 1] = value);
        }

        return array;
    }

    /// <summary>Compressed columns: the row of each entry, where each column starts, then the entries.</summary>
    private SparseArray ReadSparse(MatElements elements, Axes axes)
    {
        int[] rowIndices = elements.ReadIndices(Parts * SparseArray.BytesPerEntry);
        int[] columnIndices = SparseArray.Expand(elements.ReadIndices(sizeof(int)), axes.Width, rowIndices.Length);
        int count = columnIndices.Length;
        double[] values = new double[(long)count * Parts];
        for (int part = 0; part < Parts; part++)
        {
            elements.ReadNumbers(count, (index, value) => values[(index * Parts) + part] = value, isLogical: (Flags & LogicalFlag) != 0);
        }

        return SparseArray.Of(axes.Rows, axes.Width, rowIndices[..count], columnIndices, values, Parts);
    }
}
