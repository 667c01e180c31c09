namespace HpSparse.Formats.Text;

/// <summary>Which of a table's columns are no data, but margins, names, counts, times or notes.</summary>
internal sealed class RowLabels
{
    private readonly Grid _grid;
    private readonly TableLayout _layout;
    private readonly string[][] _headerLines;
    private readonly int _firstRow;

    /// <param name="grid">The cells.</param>
    /// <param name="layout">What stands above them.</param>
    /// <param name="firstRow">1 if the grid's first row is a header.</param>
    /// <param name="options">What the table is wanted for.</param>
    public RowLabels(Grid grid, TableLayout layout, int firstRow, ReadOptions options)
    {
        _grid = grid;
        _layout = layout;
        _firstRow = firstRow;
        _headerLines = firstRow == 0 ? layout.HeaderLines(grid.Width) : [NumberedHeader.Names(grid, layout, firstColumn: 0)];

        End = grid.Width;
        while (End > 0 && (IsText(End - 1) || (End < grid.Width && grid.Columns[End - 1].Filled == 0 && NameOf(End - 1) == "")))
        {
            End--;
        }

        End = End == 0 ? grid.Width : End;

        // Of names and units, the names come first. R gives the column of labels no name, and people often give notes none.
        bool mayBeOfR = End == grid.Width || layout.Separator == Cells.Spaces || grid.FirstRow.Text is ['"', ..];
        string[]? whole = _headerLines
            .Where((line, place) => IsWholeHeader(line, place) && !(mayBeOfR && line.Length == grid.Width - 1))
            .LastOrDefault();
        bool mayNameRows = grid.Columns[0].Numbers < grid.Numbers.Rows || Trend.Of(grid.Numbers, firstRow, column: 0).AreWhole;
        IsOneNameShort = whole is null && mayNameRows && layout.Headings.Count > 0 && _headerLines[0].Length == grid.Width - 1;
        Names = whole is not null ? [.. whole, .. Enumerable.Repeat("", grid.Width - whole.Length)]
            : IsOneNameShort ? ["", .. _headerLines[0]]
            : [];

        while (Sure < End - 1 && IsSurelyNoData(Sure, options))
        {
            Sure++;
        }

        // Of a count and a time side by side, only the second is left to doubt.
        while (Sure < End - 2 && options.HasLabels != false && OddsOf(Sure, options) == Odds.Likely
            && OddsOf(Sure + 1, options) == Odds.Likely)
        {
            Sure++;
        }

        Next = Sure < End - 1 ? OddsOf(Sure, options) : Odds.Never;
    }

    /// <summary>One for each column, or none.</summary>
    public string[] Names { get; }

    private bool IsOneNameShort { get; }

    /// <summary>Where the numbers end. Only dates and notes stand beyond.</summary>
    public int End { get; }

    /// <summary>How many of the first columns surely are no data.</summary>
    public int Sure { get; }

    /// <summary>The odds that the next one is.</summary>
    public Odds Next { get; }

    /// <summary>The columns from one on that are not text. If all are, they stay, so that their cells are named as faults.</summary>
    public int[] DataFrom(int firstColumn)
    {
        int[] all = [.. Enumerable.Range(firstColumn, End - firstColumn)];
        return Array.FindAll(all, column => !IsText(column)) is [_, ..] data ? data : all;
    }

    /// <summary>Whether most rows have a label, on either side of the data that starts at a column.</summary>
    public bool AreThere(int firstColumn) => Enumerable.Range(0, _grid.Width)
        .Any(column => (column < firstColumn || IsText(column)) && 2 * _grid.Columns[column].Filled > _grid.Numbers.Rows);

    /// <summary>Whether a column holds dates or notes, and no number. After a mere space, a word without a name may be a unit.</summary>
    private bool IsText(int column) => _grid.Columns[column] is { Numbers: 0 } tally && (Words.IsRemark(NameOf(column))
        || (tally.Labels > 0 && tally.Labels >= tally.Others - tally.Gaps
            && (_layout.Separator != Cells.Spaces || NameOf(column) != "" || Words.KindOf(tally.Fault!.Value.Cell) == CellKind.Stamp)));

    /// <summary>A column of rising times that stands among or behind the data, or −1.</summary>
    public int TimeAfter(int firstColumn) => Enumerable.Range(0, Names.Length).Skip(firstColumn + 1).FirstOrDefault(
        column => Names[column].Length > 2 && Words.IsTime(Names[column]) && Trend.Of(_grid.Numbers, _firstRow, column).Rises, -1);

    /// <summary>The place of a column that is given by its name, or else by its number among the columns of data.</summary>
    public int Find(ReadOptions options, int firstColumn)
    {
        foreach (StringComparison comparison in new[] { StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase })
        {
            IEnumerable<string[]> lines = _headerLines.Where(line => line.Length >= End).Prepend(Names);
            int[] places =
                [.. lines.SelectMany(line => line.Take(_grid.Width).Index()).Where(IsMeant).Select(name => name.Index).Distinct()];
            if (places.Length > 0)
            {
                return places is [int only] ? only : throw new InputException(
                    $"{places.Length} columns are named {InputException.Quote(options.Name)}. Choose one by its number.");
            }

            bool IsMeant((int Index, string Item) name) =>
                name.Item.Replace('\n', ' ').Equals(options.Name?.Replace('\n', ' '), comparison);
        }

        return Names.Length == 0 || int.TryParse(options.Name, out _)
            ? firstColumn + options.IndexAmong(_grid.Width - firstColumn, "column")
            : throw new InputException($"it has no column {InputException.Quote(options.Name)}. Choose one of "
                + $"{string.Join(", ", Names.Where(name => name != "").Take(20).Select(name => InputException.Quote(name)))}.");
    }

    /// <summary>A setting such as "Rate,1000" above the header is as wide as two columns, but is no header.</summary>
    private bool IsWholeHeader(string[] line, int place) =>
        line.Length >= End && line.Length <= _grid.Width && (place == 0 || !line.Any(name => NumberText.IsNumber(name)));

    private string NameOf(int column) => _headerLines.FirstOrDefault()?.ElementAtOrDefault(column) ?? "";

    private bool IsSurelyNoData(int column, ReadOptions options)
    {
        ColumnTally tally = _grid.Columns[column];
        int rows = _grid.Numbers.Rows;
        bool isUnnamed = Names.Length > 0 && !IsOneNameShort && (Names[column] == "" || Words.IsFormerIndex(Names[column]));
        bool mayBeGaps = options.AllowsGaps || (rows == 1 && Names.Length == 0);
        bool isText = tally.Numbers == 0 && (tally.Labels > 0 ? tally.Others == tally.Gaps : tally.Others == 0 && !mayBeGaps);
        bool isSideNote = tally.Unlabelled == 0 && _grid.LabelledRows > 0 && _grid.LabelledRows < _grid.FilledRows - _firstRow
            && (Names.Length == 0 || Names[column] == "");
        bool isQuotedName = IsOneNameShort && column == 0 && _grid.FirstRow.Text is ['"', .., not '"'];
        return isUnnamed || isText || isSideNote || isQuotedName;
    }

    private Odds OddsOf(int column, ReadOptions options)
    {
        if (Names is not [] && (options.IsTarget(Names[column]) || options.IsWeights(Names[column])))
        {
            return Odds.Never;
        }

        var trend = Trend.Of(_grid.Numbers, _firstRow, column);
        string[] names = [.. _headerLines.Where(line => line.Length >= End).Select(line => line[column])];
        if (IsOneNameShort && column == 0)
        {
            bool counts = trend.Rises && _grid.Numbers.At(0, 0)[0] is 0 or 1
                && _grid.Numbers.At(_grid.Numbers.Rows - 1, 0)[0] - _grid.Numbers.At(0, 0)[0] == _grid.Numbers.Rows - 1;
            bool standsOut = _grid.Marks.Bare == _grid.Numbers.Rows;
            return counts ? Odds.Likely : standsOut ? Odds.Even : Odds.Unlikely;
        }

        if (names.Any(Words.IsTime) || (names.Any(Words.IsIndex) && (trend.AreWhole || trend.Step != 0)))
        {
            // A single letter names data as well as time, unless the numbers bear it out.
            bool isPlainName = names.Any(name => name.Length > 1 && (Words.IsTime(name) || Words.IsIndex(name)));
            return trend.Rises ? Odds.Likely : isPlainName ? Odds.Even : Odds.Never;
        }

        if (trend.Step == 0)
        {
            return Odds.Never;
        }

        bool IsStepOrRate(double setting) => Math.Abs((setting / trend.Step) - 1) < 1e-3 || Math.Abs((setting * trend.Step) - 1) < 1e-3;
        bool hasOwnName = names.Length > 0 && !(Names.Length > 0 && Words.AreSiblings(Names[column], Names[column + 1]));
        return !trend.AreWhole && _layout.Settings().Any(IsStepOrRate) ? Odds.Likely
            : hasOwnName && options.Role != Role.Matrix ? Odds.Even
            : Odds.Unlikely;
    }
}
