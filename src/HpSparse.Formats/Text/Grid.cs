namespace HpSparse.Formats.Text;

/// <summary>What the cells of one column were.</summary>
internal struct ColumnTally
{
    public int Numbers;
    public int Labels;

    /// <summary>Cells that are neither of those nor empty.</summary>
    public int Others;

    /// <summary>Cells that hold something in a row that does not start with a label.</summary>
    public int Unlabelled;

    /// <summary>The first cell that cannot be used, and its line.</summary>
    public (string Cell, long Line)? Fault;
}

/// <summary>Every cell of a table's rows, with NaN for those that are no numbers. Only a reading can tell whether they matter.</summary>
internal sealed class Grid
{
    private readonly TableLayout _layout;
    private readonly bool _allowsGaps;
    private readonly List<Range> _cells = [];
    private readonly Stream _stream;

    /// <summary>Reads the rows into one array of exactly their size.</summary>
    public Grid(Stream stream, TableLayout layout, bool allowsGaps, char? grouping)
    {
        _stream = stream;
        _layout = layout;
        _allowsGaps = allowsGaps;
        Marks = new(grouping);
        Width = layout.Width;
        long rows = allowsGaps ? Measure() : layout.Rows;
        if (rows * Width > stream.Length + Width)
        {
            // More cells than bytes: some row is short. Find it without allocating for rows that are not there.
            foreach (Line line in RowLines())
            {
                Split(line);
            }
        }

        Numbers = DenseArray.Allocate(rows, Width);
        Columns = new ColumnTally[Width];
        Fill();
    }

    public int Width { get; private set; }

    /// <summary>They turn complex at the first complex cell.</summary>
    public DenseArray Numbers { get; private set; }

    public ColumnTally[] Columns { get; }

    public DecimalMarks Marks { get; }

    public Line FirstRow { get; private set; }

    public int LabelledRows { get; private set; }

    public (long Count, long First) Skipped { get; private set; }

    /// <summary>The text of the first cells of each row.</summary>
    public string[][] TextOf(int columns) =>
        [.. RowLines().Select(
            line => Cells.Split(line.Text, _layout.Separator).Concat(Enumerable.Repeat("", columns)).Take(columns).ToArray())];

    /// <summary>A copy of some columns from a row on, or the array itself if that is all of it.</summary>
    public DenseArray Slice(int firstRow, int[] columns)
    {
        if (firstRow == 0 && columns.Length == Width)
        {
            return Numbers;
        }

        var block = DenseArray.Allocate(Numbers.Rows - firstRow, columns.Length, Numbers.Parts);
        for (int row = 0; row < block.Rows; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                Numbers.At(firstRow + row, columns[column]).CopyTo(block.At(row, column));
            }
        }

        return block;
    }

    /// <summary>With gaps, a row may end in empty cells and a line of nothing may be a row, so the size takes a pass of its own.</summary>
    private long Measure()
    {
        foreach (Line line in RowLines())
        {
            Cells.Split(line.Text, _layout.Separator, _cells);
            Width = Math.Max(Width, _cells.Count);
        }

        long rows = 0, numbers = 0;
        bool wasNumber = false, hasNeighbours = false;
        foreach (Line line in RowLines())
        {
            bool isNumber = line.Kind != LineKind.Blank;
            hasNeighbours |= isNumber && wasNumber;
            wasNumber = isNumber;
            numbers += isNumber ? 1 : 0;
            rows++;
        }

        return hasNeighbours || numbers < 3 ? rows : throw new InputException(
            "every number is followed by a blank line, which may be a gap or only spacing. Write NaN for each gap, and remove the rest.");
    }

    private IEnumerable<Line> RowLines()
    {
        List<Line> blanks = [];
        long lastHeading = _layout.Headings is [.., Line last] ? last.Number : 0;
        Skipped = default;
        foreach (Line line in TableLines.Read(_stream))
        {
            // This is how pandas and Python write a missing value in a single column.
            bool isEmptyRow = line.Kind == LineKind.EmptyCells && line.Number > (_allowsGaps ? lastHeading : _layout.FirstLine)
                && (Width == 1 ? line.Text == "\"\"" : _allowsGaps && line.Text.AsSpan().Count(_layout.Separator) >= Width - 1);
            if (isEmptyRow || (line.Kind == LineKind.Content && line.Number >= _layout.FirstLine))
            {
                foreach (Line gap in blanks)
                {
                    yield return gap;
                }

                blanks.Clear();
                yield return line.Number == _layout.FirstLine ? line with { Text = line.Text[_layout.SideLabel..] } : line;
            }
            else if (line.Kind == LineKind.Blank && _allowsGaps && Width == 1 && line.Number > _layout.FirstLine)
            {
                blanks.Add(line);
            }
            else if (line.Kind != LineKind.Content)
            {
                Skipped = (Skipped.Count + 1, Skipped.Count == 0 ? line.Number : Skipped.First);
            }
        }
    }

    private void Fill()
    {
        int row = 0;
        foreach (Line line in RowLines())
        {
            if (line.Kind != LineKind.Content && !_allowsGaps)
            {
                throw NumberText.Explain("", line.Number, 1);
            }

            FirstRow = row == 0 ? line : FirstRow;
            Split(line);
            ParseRow(line, row < Numbers.Rows ? row++ : throw Changed());
        }

        if (row != Numbers.Rows)
        {
            throw Changed();
        }

        static InputException Changed() => new("the file changed while it was being read. Try again.");
    }

    /// <summary>Finds the cells. Those that are missing at the end must at least have their separators.</summary>
    private void Split(Line line)
    {
        Cells.Split(line.Text, _layout.Separator, _cells);
        bool endsInEmpties =
            _cells.Count < Width && _layout.Separator != Cells.Spaces && line.Text.AsSpan().Count(_layout.Separator) >= Width - 1;
        if (_cells.Count != Width && !endsInEmpties && line.Kind == LineKind.Content)
        {
            throw new InputException(
                $"line {line.Number} has {Plural.Of(_cells.Count, "value")} and line {_layout.FirstLine} has {_layout.Width}. "
                + "Give every row the same number, and start a line that holds no data with #.");
        }
    }

    private void ParseRow(Line line, int row)
    {
        bool isLabelled = false;
        for (int column = 0; column < Width; column++)
        {
            ReadOnlySpan<char> cell = column < _cells.Count ? line.Text.AsSpan(_cells[column]) : [];
            ref ColumnTally tally = ref Columns[column];
            if (TryStore(cell, line.Number, row, column))
            {
                tally.Numbers++;
            }
            else
            {
                Numbers.At(row, column)[0] = double.NaN;
                bool isLabel = Words.IsLabel(cell);
                isLabelled |= isLabel && column == 0;
                tally.Labels += isLabel ? 1 : 0;
                tally.Others += isLabel || cell.IsEmpty ? 0 : 1;
                tally.Fault ??= _allowsGaps && NumberText.IsGap(cell) ? null : (cell.ToString(), line.Number);
            }

            tally.Unlabelled += isLabelled || cell.IsEmpty ? 0 : 1;
        }

        LabelledRows += isLabelled ? 1 : 0;
    }

    private bool TryStore(ReadOnlySpan<char> cell, long line, int row, int column)
    {
        if (!Marks.TryParse(cell, line, out double real))
        {
            if (!NumberText.TryParseComplex(cell, out real, out double imaginary))
            {
                return false;
            }

            Numbers = Numbers.Widen(2);
            Numbers.At(row, column)[1] = imaginary;
        }

        Numbers.At(row, column)[0] = real;
        return true;
    }
}
