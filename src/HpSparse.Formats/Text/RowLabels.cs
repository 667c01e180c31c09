namespace HpSparse.Formats.Text;

/// <summary>Which of a table's first columns are no data, but margins, names, counts or times.</summary>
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

        // Of names and units, the names come first. R gives the column of labels no name.
        string[]? whole = _headerLines.Where(IsWholeHeader).LastOrDefault();
        bool mayNameRows = grid.Columns[0].Numbers < grid.Numbers.Rows || Trend.Of(grid.Numbers, firstRow, column: 0).AreWhole;
        IsOneNameShort = whole is null && mayNameRows && layout.Headings.Count > 0 && _headerLines[0].Length == grid.Width - 1;
        Names = whole ?? (IsOneNameShort ? ["", .. _headerLines[0]] : []);

        while (Sure < grid.Width - 1 && IsSurelyNoData(Sure, options))
        {
            Sure++;
        }

        // Of a count and a time side by side, only the second is left to doubt.
        while (Sure < grid.Width - 2 && options.HasLabels != false && OddsOf(Sure, options) == Odds.Likely
            && OddsOf(Sure + 1, options) == Odds.Likely)
        {
            Sure++;
        }

        Next = Sure < grid.Width - 1 ? OddsOf(Sure, options) : Odds.Never;
    }

    /// <summary>One for each column, or none.</summary>
    public string[] Names { get; }

    private bool IsOneNameShort { get; }

    /// <summary>How many columns surely are.</summary>
    public int Sure { get; }

    /// <summary>The odds that the next one is.</summary>
    public Odds Next { get; }

    /// <summary>A column of rising times that stands among or behind the data, or −1.</summary>
    public int TimeAfter(int firstColumn) => Enumerable.Range(0, Names.Length).Skip(firstColumn + 1).FirstOrDefault(
        column => Names[column].Length > 2 && Words.IsTime(Names[column]) && Trend.Of(_grid.Numbers, _firstRow, column).Rises, -1);

    /// <summary>The place of a column that is given by its name, or else by its number among the columns of data.</summary>
    public int Find(ReadOptions options, int firstColumn)
    {
        foreach (StringComparison comparison in new[] { StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase })
        {
            IEnumerable<string[]> lines = _headerLines.Where(line => line.Length >= _grid.Width).Prepend(Names);
            int[] places =
                [.. lines.SelectMany(line => line.Take(_grid.Width).Index()).Where(IsMeant).Select(name => name.Index).Distinct()];
            if (places.Length > 0)
            {
                return places is [int only] ? only : throw new InputException(
                    $"{places.Length} columns are named {InputException.Quote(options.Name)}. Choose one by its number.");
            }

            bool IsMeant((int Index, string Item) name) => name.Item.Equals(options.Name, comparison);
        }

        return Names.Length == 0 || int.TryParse(options.Name, out _)
            ? firstColumn + options.IndexAmong(_grid.Width - firstColumn, "column")
            : throw new InputException($"it has no column {InputException.Quote(options.Name)}. Choose one of "
                + $"{string.Join(", ", Names.Where(name => name != "").Take(20).Select(name => InputException.Quote(name)))}.");
    }

    /// <summary>A setting such as "Rate,1000" above the header is as wide as two columns, but is no header.</summary>
    private bool IsWholeHeader(string[] line, int place) =>
        line.Length == _grid.Width && (place == 0 || !line.Any(name => NumberText.IsNumber(name)));

    private bool IsSurelyNoData(int column, ReadOptions options)
    {
        ColumnTally tally = _grid.Columns[column];
        int rows = _grid.Numbers.Rows;
        bool isUnnamed = Names.Length > 0 && !IsOneNameShort && (Names[column] == "" || Words.IsFormerIndex(Names[column]));
        bool mayBeGaps = options.AllowsGaps || (rows == 1 && Names.Length == 0);
        bool isText = tally is { Numbers: 0, Others: 0 } && (tally.Labels > 0 || !mayBeGaps);
        bool isSideNote = tally.Unlabelled == 0 && _grid.LabelledRows > 0 && _grid.LabelledRows < rows - _firstRow;
        bool isQuotedName = IsOneNameShort && column == 0 && _grid.FirstRow.Text is ['"', .., not '"'];
        return isUnnamed || isText || isSideNote || isQuotedName;
    }

    private Odds OddsOf(int column, ReadOptions options)
    {
        var trend = Trend.Of(_grid.Numbers, _firstRow, column);
        string[] names = [.. _headerLines.Where(line => line.Length >= _grid.Width).Select(line => line[column])];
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
