namespace HpSparse.Cli.Formats;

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
}
