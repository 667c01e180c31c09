namespace HpSparse.Cli.Formats.Matlab;

/// <summary>The header of one variable in a MAT-file, and the way to its numbers.</summary>
internal sealed record MatVariable(string Name, long Flags, long[] Dimensions, long Offset)
{
    public const int DoubleClass = 6;
    public const int ComplexFlag = 0x800;

    private const int SparseClass = 5;
    private const int LastNumericClass = 15;
    private const int OpaqueClass = 17;
    private const int LogicalFlag = 0x200;

    public bool IsNumeric => Class is >= SparseClass and <= LastNumericClass;

    private int Parts => (Flags & ComplexFlag) != 0 ? 2 : 1;

    private int Class => (int)(Flags & 0xFF);

    private string Kind => Class switch
    {
        1 => "cell array",
        2 => "struct",
        4 => "text",
        SparseClass => $"{Axes.Describe(Dimensions)} sparse",
        _ => IsNumeric ? Axes.Describe(Dimensions) : "object",
    };

    public static MatVariable ReadHeader(MatElements elements, long offset)
    {
        long flags = elements.ReadShortList() is [long first, ..] ? first : throw MatElements.Damaged("a variable has no class");

        // Strings, tables and other objects of classdef classes have no dimensions here.
        long[] dimensions = (flags & 0xFF) == OpaqueClass ? [] : elements.ReadShortList();
        string name = string.Concat(elements.ReadShortList().Select(letter => letter is > ' ' and <= '~' ? (char)letter : '?'));
        return new(name, flags, dimensions, offset);
    }

    /// <summary>Reads the numbers, which follow the header.</summary>
    public NumberArray ReadValues(MatElements elements)
    {
        if (!IsNumeric)
        {
            throw new InputException($"{this} is not a matrix. Save its numbers as a variable of their own.");
        }

        var axes = Axes.Of(Dimensions);
        NumberArray array = Class == SparseClass ? ReadSparse(elements, (int)axes.Rows, (int)axes.Width) : ReadDense(elements, axes);
        elements.Verify();
        return array;
    }

    public override string ToString() => $"{Name} ({Kind})";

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
    private SparseArray ReadSparse(MatElements elements, int rows, int columns)
    {
        int[] rowIndices = elements.ReadIndices(Parts * SparseArray.BytesPerEntry);
        int[] starts = elements.ReadIndices(sizeof(int));
        if (starts.Length != columns + 1 || starts[0] != 0 || starts[^1] > rowIndices.Length
            || starts.Zip(starts.Skip(1)).Any(pair => pair.First > pair.Second))
        {
            throw MatElements.Damaged($"the columns of {Name} are out of order");
        }

        int count = starts[^1];
        Array.Resize(ref rowIndices, count);
        if (rowIndices.AsSpan().ContainsAnyExceptInRange(0, rows - 1))
        {
            throw MatElements.Damaged($"an entry of {Name} lies outside its {rows} rows");
        }

        int[] columnIndices = new int[count];
        for (int column = 0; column < columns; column++)
        {
            columnIndices.AsSpan(starts[column]..starts[column + 1]).Fill(column);
        }

        double[] values = new double[(long)count * Parts];
        for (int part = 0; part < Parts; part++)
        {
            elements.ReadNumbers(count, (index, value) => values[(index * Parts) + part] = value, isLogical: (Flags & LogicalFlag) != 0);
        }

        return new SparseArray(rows, columns, rowIndices, columnIndices, values) { Parts = Parts };
    }
}
