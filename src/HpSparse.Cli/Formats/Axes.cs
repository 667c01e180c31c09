namespace HpSparse.Cli.Formats;

/// <summary>The shapes of NumPy's and MATLAB's arrays, which may have any number of axes.</summary>
internal static class Axes
{
    /// <summary>Rows and columns. Axes of length 1 beyond two are dropped, which moves no entry in either order.</summary>
    public static (long Rows, long Columns) ToMatrix(long[] axes)
    {
        long[] kept = axes.Length > 2 ? Array.FindAll(axes, length => length != 1) : axes;
        return kept switch
        {
            [] => (1, 1),
            [long rows] => (rows, 1),
            [long rows, long columns] => (rows, columns),
            _ => throw new InputException($"the array is {Describe(axes)}. Save a vector or a matrix; a colour image must be made grey."),
        };
    }

    public static string Describe(long[] axes) => string.Join('x', axes.Take(8));
}
