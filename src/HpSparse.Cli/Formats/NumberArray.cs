namespace HpSparse.Cli.Formats;

/// <summary>The finite numbers of one file, whatever its format.</summary>
internal abstract record NumberArray(int Rows, int Columns)
{
    /// <summary>How many values make one entry: 2 for real and imaginary parts in turn.</summary>
    public int Parts { get; init; } = 1;

    public bool IsComplex => Parts == 2;

    public string Shape => $"{Rows}x{Columns}";

    public abstract DenseArray ToDense();

    protected static InputException NotFinite(int row, int column, double value) =>
        new($"row {row + 1}, column {column + 1} is {value}; replace it, since every entry must be a finite number.");
}
