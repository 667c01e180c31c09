namespace HpSparse.Cli.Formats;

/// <summary>The finite numbers of one file, whatever its format.</summary>
internal abstract record NumberArray(int Rows, int Columns)
{
    public string Shape => $"{Rows}x{Columns}";

    public abstract DenseArray ToDense();

    protected static InputException NotFinite(int row, int column, double value) =>
        new($"row {row + 1}, column {column + 1} is {value}; replace it, since every entry must be a finite number.");
}

/// <summary>Every entry, row by row.</summary>
internal sealed record DenseArray(int Rows, int Columns, double[] Values) : NumberArray(Rows, Columns)
{
    /// <summary>Whether this is a one-dimensional array. It counts as a column, and NumPy gets it back with one axis.</summary>
    public bool IsFlat { get; init; }

    /// <summary>Whether this is one picture, rather than a signal in each column.</summary>
    public bool IsImage { get; init; }

    /// <summary>Samples a second, for sound.</summary>
    public int? SampleRate { get; init; }

    public bool IsVector => Rows == 1 || Columns == 1;

    public static DenseArray Flat(double[] values) => new(values.Length, 1, values) { IsFlat = true };

    /// <summary>An array of zeros, if the limits allow it.</summary>
    public static DenseArray Allocate(long rows, long columns)
    {
        Limits.CheckDense(rows, columns);
        return new((int)rows, (int)columns, new double[rows * columns]);
    }

    public Span<double> Row(int row) => Values.AsSpan(row * Columns, Columns);

    public override DenseArray ToDense() => this;

    /// <summary>The transpose. That of a vector shares its values.</summary>
    public DenseArray Transpose()
    {
        if (IsVector)
        {
            return new(Columns, Rows, Values);
        }

        DenseArray transpose = Allocate(Columns, Rows);
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < Columns; column++)
            {
                transpose.Values[(column * Rows) + row] = Values[(row * Columns) + column];
            }
        }

        return transpose;
    }

    public DenseArray RequireFinite()
    {
        int index = Array.FindIndex(Values, value => !double.IsFinite(value));
        return index < 0 ? this : throw NotFinite(index / Columns, index % Columns, Values[index]);
    }
}

/// <summary>Entries by their zero-based places, in any order. Those in the same place add up.</summary>
internal sealed record SparseArray(int Rows, int Columns, int[] RowIndices, int[] ColumnIndices, double[] Values) : NumberArray(Rows, Columns)
{
    public const int BytesPerEntry = (2 * sizeof(int)) + sizeof(double);

    public override DenseArray ToDense()
    {
        var dense = DenseArray.Allocate(Rows, Columns);
        for (int entry = 0; entry < Values.Length; entry++)
        {
            dense.Row(RowIndices[entry])[ColumnIndices[entry]] += Values[entry];
        }

        return dense.RequireFinite();
    }

    public SparseArray RequireFinite()
    {
        int entry = Array.FindIndex(Values, value => !double.IsFinite(value));
        return entry < 0 ? this : throw NotFinite(RowIndices[entry], ColumnIndices[entry], Values[entry]);
    }
}
