namespace HpSparse.Formats;

/// <summary>Entries by their zero-based places, in any order. Those in the same place add up.</summary>
internal sealed record SparseArray(int Rows, int Columns, int[] RowIndices, int[] ColumnIndices, double[] Values)
    : NumberArray(Rows, Columns)
{
    public const int BytesPerEntry = (2 * sizeof(int)) + sizeof(double);

    public override DenseArray ToDense()
    {
        var dense = DenseArray.Allocate(Rows, Columns, Parts);
        for (int index = 0; index < Values.Length; index++)
        {
            dense.At(RowIndices[index / Parts], ColumnIndices[index / Parts])[index % Parts] += Values[index];
        }

        dense.RequireFinite(allowsGaps: true);
        return dense;
    }

    public override void RequireFinite(bool allowsGaps = false)
    {
        int index = IndexOfFault(Values, allowsGaps);
        if (index >= 0)
        {
            throw NotFinite(RowIndices[index / Parts], ColumnIndices[index / Parts], Values[index]);
        }
    }

    /// <summary>From lists of places that came from a file, and so are checked.</summary>
    public static SparseArray Of(long rows, long columns, int[] rowIndices, int[] columnIndices, double[] values, int parts)
    {
        Limits.CheckShape(rows, columns);
        bool isSound = rowIndices.Length == columnIndices.Length && (long)rowIndices.Length * parts == values.Length
            && !rowIndices.AsSpan().ContainsAnyExceptInRange(0, (int)rows - 1)
            && !columnIndices.AsSpan().ContainsAnyExceptInRange(0, (int)columns - 1);
        return isSound ? new((int)rows, (int)columns, rowIndices, columnIndices, values) { Parts = parts } : throw Damaged();
    }

    /// <summary>
    /// The row or column of each entry, given where each of so many rows or columns starts among at most so many entries.
    /// </summary>
    public static int[] Expand(int[] starts, long lines, int mostEntries)
    {
        bool isInOrder = starts.Length == lines + 1 && starts is [0, ..] && starts[^1] <= mostEntries
            && starts.Zip(starts.Skip(1)).All(pair => pair.First <= pair.Second);
        int[] indices = isInOrder ? new int[starts[^1]] : throw Damaged();
        for (int line = 0; line < lines; line++)
        {
            indices.AsSpan(starts[line]..starts[line + 1]).Fill(line);
        }

        return indices;
    }

    /// <summary>Places that were stored as other numbers, counted from <paramref name="first"/>. What is no place becomes −1.</summary>
    public static int[] Indices(double[] places, int first = 0) =>
        Array.ConvertAll(places, place => double.IsInteger(place) && place is >= 0 and < int.MaxValue ? (int)place - first : -1);

    private static InputException Damaged() =>
        new("the sparse matrix is damaged: its entries are out of order, or lie outside it. Copy or save it again.");
}
