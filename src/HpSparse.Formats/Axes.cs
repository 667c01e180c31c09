namespace HpSparse.Formats;

/// <summary>The shape of an array of NumPy, MATLAB or BART, which may have any number of axes, as at most three.</summary>
internal readonly record struct Axes(long Rows, long Columns, long Depth = 1)
{
    /// <summary>Axes of length 1 beyond two are dropped, which moves no entry in either order.</summary>
    public static Axes Of(long[] lengths)
    {
        Axes axes = (lengths.Length > 2 ? Array.FindAll(lengths, length => length != 1) : lengths) switch
        {
            [] => new(1, 1),
            [long rows] => new(rows, 1),
            [long rows, long columns] => new(rows, columns),
            [long rows, long columns, long depth] => new(rows, columns, depth),
            _ => throw new InputException($"the array is {Describe(lengths)}. Save it with at most three axes."),
        };
        Limits.CheckShape(axes.Rows, axes.Columns);
        Limits.CheckShape(axes.Columns, axes.Depth);
        Limits.CheckShape(axes.Rows, axes.Width);
        return axes;
    }

    /// <summary>The entries for each index of the first axis.</summary>
    public long Width => Columns * Depth;

    public bool IsVector => Rows == 1 || Width == 1;

    public long Count => Rows * Width;

    public static string Describe(long[] lengths) => string.Join('x', lengths.Take(8));

    /// <summary>Where an entry lies with the last axis fastest, given where it lies with the first.</summary>
    public int FromColumnMajor(int index) =>
        (int)((((index % Rows * Columns) + (index / Rows % Columns)) * Depth) + (index / Rows / Columns));

    public override string ToString() => Depth == 1 ? $"{Rows}x{Columns}" : $"{Rows}x{Columns}x{Depth}";
}
