namespace HpSparse.Formats;

/// <summary>What stands around a table's numbers.</summary>
/// <param name="Names">Those of all its columns, or none.</param>
/// <param name="Places">Where among them those stand that are no data, in rising order.</param>
/// <param name="Texts">Their cells in each row. What is left out at an end is empty.</param>
internal sealed record Captions(string[] Names, int[] Places, string[][] Texts);

/// <summary>Every entry, row by row.</summary>
internal sealed record DenseArray(int Rows, int Columns, double[] Values) : NumberArray(Rows, Columns)
{
    /// <summary>Whether this is a one-dimensional array. It counts as a column, and NumPy gets it back with one axis.</summary>
    public bool IsFlat { get; init; }

    /// <summary>Whether this is one picture, rather than a signal in each column.</summary>
    public bool IsImage { get; init; }

    /// <summary>Samples a second, for sound.</summary>
    public int? SampleRate { get; init; }

    /// <summary>Whether the file shows that its columns are separate signals, by names above them or by a column of times.</summary>
    public bool HasNamedColumns { get; init; }

    /// <summary>The name of each column, if the file is a table with a header.</summary>
    public string[]? ColumnNames { get; init; }

    /// <summary>How many bits a picture or a sound had for each sample, so that it can be written back without loss.</summary>
    public int Bits { get; init; } = 8;

    /// <summary>What stood around a table with gaps, so that it can be written back.</summary>
    public Captions? Captions { get; init; }

    /// <summary>Whether the file is a table that may have gaps which do not show, or which were skipped as blank lines.</summary>
    public bool MayHideGaps { get; init; }

    public bool IsVector => Rows == 1 || Columns == 1;

    /// <summary>The number of entries.</summary>
    public int Count => Rows * Columns;

    public static DenseArray Flat(double[] values, int parts = 1) => new(values.Length / parts, 1, values) { IsFlat = true, Parts = parts };

    /// <summary>An array of zeros, if the limits allow it.</summary>
    public static DenseArray Allocate(long rows, long columns, int parts = 1)
    {
        Limits.CheckDense(rows, columns, parts: parts);
        return new((int)rows, (int)columns, new double[rows * columns * parts]) { Parts = parts };
    }

    public static DenseArray Allocate(Axes axes, int parts = 1) => Allocate(axes.Rows, axes.Width, parts) with { Depth = (int)axes.Depth };

    public Span<double> Row(int row) => Values.AsSpan(row * Columns * Parts, Columns * Parts);

    /// <summary>The parts of one entry.</summary>
    public Span<double> At(int row, int column) => Values.AsSpan(((row * Columns) + column) * Parts, Parts);

    public override DenseArray ToDense() => this;

    /// <summary>The same entries in another shape.</summary>
    public DenseArray Reshape(int rows, int columns) => new(rows, columns, Values) { Parts = Parts };

    /// <summary>One of the channels whose samples stand in turn.</summary>
    public DenseArray Channel(int channel, int channels) => this with
    {
        Columns = Columns / channels,
        Depth = 1,
        IsFlat = SampleRate is not null,
        Values = Reshape(Count / channels, channels).Transpose().Row(channel).ToArray(),
    };

    /// <summary>The transpose, with no conjugate. That of a vector shares its values.</summary>
    public DenseArray Transpose()
    {
        if (IsVector)
        {
            return Reshape(Columns, Rows);
        }

        DenseArray transpose = Allocate(Columns, Rows, Parts);
        for (int row = 0, index = 0; row < Rows; row++)
        {
            for (int column = 0; column < Columns; column++)
            {
                for (int part = 0; part < Parts; part++)
                {
                    transpose.Values[(((column * Rows) + row) * Parts) + part] = Values[index++];
                }
            }
        }

        return transpose;
    }

    /// <summary>With at least so many parts. A real entry gets an imaginary part of zero.</summary>
    public DenseArray Widen(int parts)
    {
        if (parts <= Parts)
        {
            return this;
        }

        double[] pairs = Allocate(Rows, Columns, parts).Values;
        for (int index = 0; index < Values.Length; index++)
        {
            pairs[2 * index] = Values[index];
        }

        return this with { Values = pairs, Parts = parts };
    }

    /// <summary>The real parts for 0, and the imaginary ones for 1.</summary>
    public DenseArray Part(int part) => IsComplex ? ToReal(index => Values[(2 * index) + part]) : this;

    /// <summary>The real parts. BART's files, and a table with one complex cell, have imaginary parts that are zero.</summary>
    public DenseArray RequireReal(string refusal) =>
        IsComplex && Array.Exists(Part(1).Values, part => Math.Abs(part) > 0) ? throw new InputException(refusal) : Part(0);

    /// <summary>What a plot shows: a complex entry's magnitude, and a real entry itself.</summary>
    public DenseArray Plotted() => IsComplex ? ToReal(index => double.Hypot(Values[2 * index], Values[(2 * index) + 1])) : this;

    public override void RequireFinite(bool allowsGaps = false)
    {
        int index = IndexOfFault(Values, allowsGaps);
        if (index >= 0)
        {
            throw NotFinite(index / Parts / Columns, index / Parts % Columns / Depth, Values[index]);
        }
    }

    private DenseArray ToReal(Func<int, double> entry)
    {
        double[] values = Allocate(Rows, Columns).Values;
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = entry(index);
        }

        return this with { Values = values, Parts = 1 };
    }
}
