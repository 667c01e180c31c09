namespace HpSparse.Formats.Text;

/// <summary>Every cell of a table's rows, with NaN for those that are no numbers. Only a reading can tell whether they matter.</summary>
internal sealed class Grid
{
    private readonly TableLayout _layout;
    private readonly bool _allowsGaps;
    private readonly List<Range> _cells = [];

    /// <summary>Each row that has fewer cells than all before it, and lacks even their separators.</summary>
    private readonly List<(int Cells, long Line)> _shortRows = [];

    /// <summary>The first row that has the most cells.</summary>
    private (int Cells, long Line) _fullestRow;

    private bool _hasDashes;

    private Grid(TableRows rows, TableLayout layout, bool allowsGaps, char? grouping, DenseArray numbers)
    {
        _layout = layout;
        _allowsGaps = allowsGaps;
        Rows = rows;
        Marks = new(grouping);
        Numbers = numbers;
        Columns = new ColumnTally[Width];
    }

    public int Width => Numbers.Columns;

    /// <summary>They turn complex at the first complex cell.</summary>
    public DenseArray Numbers { get; private set; }

    public ColumnTally[] Columns { get; }

    public DecimalMarks Marks { get; }

    public TableRows Rows { get; }

    public SummaryRows Summaries { get; } = new();

    public Line FirstRow { get; private set; }

    /// <summary>Those that start with a word.</summary>
    public int LabelledRows { get; private set; }

    /// <summary>Those that hold anything.</summary>
    public int FilledRows => Numbers.Rows - EmptyRows.Count;

    /// <summary>The places of the others.</summary>
    public HashSet<int> EmptyRows { get; } = [];

    /// <summary>A row of dashes under the names gives their units, unless dashes mark the table's gaps.</summary>
    public (int Above, int Below) EmptyEnds =>
        (Rows.EmptyEnds.Above + (_allowsGaps && _hasDashes && _layout.EndsInDashes ? 1 : 0), Rows.EmptyEnds.Below);

    /// <summary>Reads the rows into one array of exactly their size. Only gaps, or notes beside some rows, cost further passes.</summary>
    public static Grid Read(Stream stream, TableLayout layout, ReadOptions options, char? grouping)
    {
        bool allowsGaps = options.AllowsGaps;
        return (allowsGaps ? null : TryRead(layout.Width)) ?? TryRead(Widest()) ?? throw Changed();

        int Widest()
        {
            List<Range> cells = [];
            int width = layout.Width;
            foreach (Line line in new TableRows(stream, layout, width, allowsGaps).Read())
            {
                Cells.Split(line.Text, layout.Separator, cells);
                width = Math.Max(width, cells.Count);
            }

            return width;
        }

        Grid? TryRead(int width)
        {
            var rows = new TableRows(stream, layout, width, allowsGaps);
            long count = allowsGaps ? CountWithGaps(rows, isLengthKnown: options.HoldsMeasurements) : layout.Rows;
            if (count * width > stream.Length + width)
            {
                // More cells than bytes: some row is short. Find it without allocating for rows that are not there.
                RefuseUneven(rows.Read().Select(line => (Cells.Fields(line.Text, layout.Separator), line.Number)));
            }

            var grid = new Grid(rows, layout, allowsGaps, grouping, DenseArray.Allocate(count, width));
            return grid.TryFill() ? grid : null;
        }
    }

    /// <summary>A row may stop before the notes on its right, but not before the end of the numbers.</summary>
    public void RefuseShortRow(int cells)
    {
        if (_shortRows.Find(row => row.Cells < cells) is { Line: > 0 } shortRow)
        {
            RefuseUneven(new[] { shortRow, _fullestRow }.OrderBy(row => row.Line));
        }
    }

    /// <summary>The text of some cells of each row.</summary>
    public string[][] TextOf(int[] columns) => columns.Length == 0 ? [] :
    [
        .. from line in Rows.Read()
           let cells = Cells.Split(line.Text, _layout.Separator).ToArray()
           select Array.ConvertAll(columns, column => cells.ElementAtOrDefault(column) ?? ""),
    ];

    public Axes ShapeOf(int firstRow, int[] columns, EmptyPlaces gaps) =>
        new(gaps.Above + (gaps.SkipsInner ? FilledRows : Numbers.Rows) - firstRow + gaps.Below, columns.Length + gaps.Right);

    /// <summary>A copy of some columns from a row on, with gaps around them, or the array itself if that is all of it.</summary>
    public DenseArray Slice(int firstRow, int[] columns, EmptyPlaces gaps)
    {
        if (firstRow == 0 && columns.Length == Width && gaps == default)
        {
            return Numbers;
        }

        var block = DenseArray.Allocate(ShapeOf(firstRow, columns, gaps), Numbers.Parts);
        Array.Fill(block.Values, double.NaN);
        for (int row = firstRow, place = gaps.Above; row < Numbers.Rows; row++)
        {
            if (gaps.SkipsInner && EmptyRows.Contains(row))
            {
                continue;
            }

            for (int column = 0; column < columns.Length; column++)
            {
                Numbers.At(row, columns[column]).CopyTo(block.At(place, column));
            }

            place++;
        }

        return block;
    }

    private static InputException Changed() => new("the file changed while it was being read. Try again.");

    private static void RefuseUneven(IEnumerable<(int Cells, long Line)> rows)
    {
        (int Cells, long Line)? first = null;
        foreach ((int cells, long line) in rows)
        {
            first ??= (cells, line);
            if (cells != first.Value.Cells)
            {
                throw new InputException(
                    $"line {line} has {Plural.Of(cells, "value")} and line {first.Value.Line} has {first.Value.Cells}. "
                    + "Give every row the same number, and start a line that holds no data with #.");
            }
        }
    }

    private static long CountWithGaps(TableRows rows, bool isLengthKnown)
    {
        long count = 0, numbers = 0;
        bool wasNumber = false, hasNeighbours = false;
        foreach (Line line in rows.Read())
        {
            bool isNumber = line.Kind != LineKind.Blank;
            hasNeighbours |= isNumber && wasNumber;
            wasNumber = isNumber;
            numbers += isNumber ? 1 : 0;
            count++;
        }

        return hasNeighbours || numbers < 3 || isLengthKnown ? count : throw new InputException(
            "every number is followed by a blank line, which may be a gap or only spacing. Write NaN for each gap, and remove the rest.");
    }

    /// <summary>False if a row is wider than the grid.</summary>
    private bool TryFill()
    {
        int row = 0;
        foreach (Line line in Rows.Read())
        {
            Cells.Split(line.Text, _layout.Separator, _cells);
            if (_cells.Count > Width)
            {
                return false;
            }

            int cells = _cells.Count < Width && line.Kind == LineKind.Content ? Cells.Fields(line.Text, _layout.Separator) : Width;
            if (cells < (_shortRows is [.., var shortest] ? shortest.Cells : Width))
            {
                _shortRows.Add((cells, line.Number));
            }

            FirstRow = row == 0 ? line : FirstRow;
            ParseRow(line, row < Numbers.Rows ? row++ : throw Changed());
        }

        return row == Numbers.Rows ? true : throw Changed();
    }

    private void ParseRow(Line line, int row)
    {
        bool isLabelled = false, isFilled = false;
        for (int column = 0; column < Width; column++)
        {
            ReadOnlySpan<char> cell = column < _cells.Count ? line.Text.AsSpan(_cells[column]) : [];
            CellKind kind = TryStore(cell, line.Number, row, column) ? CellKind.Number : Words.KindOfText(cell);
            ref ColumnTally tally = ref Columns[column];
            if (kind == CellKind.Number)
            {
                tally.Numbers++;
            }
            else
            {
                Numbers.At(row, column)[0] = double.NaN;
                bool isGap = NumberText.IsGap(cell);
                tally.Labels += kind is CellKind.Word or CellKind.Stamp ? 1 : 0;
                tally.Others += kind is CellKind.Missing or CellKind.Other ? 1 : 0;
                tally.Gaps += kind == CellKind.Missing && isGap ? 1 : 0;
                tally.Fault ??= _allowsGaps && isGap ? null : (cell.ToString(), line.Number);
                isLabelled |= kind == CellKind.Word && column == 0;
                _hasDashes |= NumberText.IsDash(cell);
            }

            if (!isFilled && kind != CellKind.Empty)
            {
                isFilled = true;
                Summaries.See(cell, kind, column, line.Number);
            }

            tally.Unlabelled += isLabelled || cell.IsEmpty ? 0 : 1;
        }

        _fullestRow = _cells.Count > _fullestRow.Cells ? (_cells.Count, line.Number) : _fullestRow;
        LabelledRows += isLabelled ? 1 : 0;
        if (!isFilled)
        {
            EmptyRows.Add(row);
        }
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
