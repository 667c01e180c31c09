namespace HpSparse.Formats;

/// <summary>The numbers of one file, whatever its format.</summary>
internal abstract record NumberArray(int Rows, int Columns)
{
    /// <summary>How many values make one entry: 2 for real and imaginary parts in turn.</summary>
    public int Parts { get; init; } = 1;

    public bool IsComplex => Parts == 2;

    /// <summary>The length of a third axis. <see cref="Columns"/> then counts the second and the third together.</summary>
    public int Depth { get; init; } = 1;

    public Axes Axes => new(Rows, Columns / Depth, Depth);

    public string Shape => Axes.ToString();

    public abstract DenseArray ToDense();

    /// <summary>Refuses infinities, and NaN unless it may mark a gap.</summary>
    public abstract void RequireFinite(bool allowsGaps = false);

    public static int IndexOfFault(double[] values, bool allowsGaps) =>
        Array.FindIndex(values, value => !double.IsFinite(value) && !(allowsGaps && double.IsNaN(value)));

    protected static InputException NotFinite(int row, int column, double value) =>
        new($"row {row + 1}, column {column + 1} is {value}; replace it, since every entry must be a finite number.")
        {
            IsGap = double.IsNaN(value),
        };
}
