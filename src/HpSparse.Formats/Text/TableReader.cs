namespace HpSparse.Formats.Text;

/// <summary>Reads a table of numbers as spreadsheets, instruments, NumPy, pandas, MATLAB, R and people write them.</summary>
/// <remarks>
/// It settles what the table itself shows, and offers a reading for each answer to the questions that are left: what separates the cells,
/// whether a line is a title or a row, what a lone mark means, whether the first row is a header, and whether the first column is data.
/// </remarks>
internal sealed class TableReader
{
    /// <summary>
    /// A table with gaps and no header is recordings, and no picture, if it starts with times and is this many times as tall as wide.
    /// </summary>
    private const int TallAsRecordings = 4;

    private readonly Stream _stream;
    private readonly ReadOptions _options;
    private readonly bool _isSheet;
    private readonly List<Reading> _readings = [];

    /// <summary>The fault of the likeliest reading that had one.</summary>
    private (InputException Error, int Doubt)? _fault;

    private TableReader(Stream stream, ReadOptions options, bool isSheet)
    {
        _stream = stream;
        _options = options;
        _isSheet = isSheet;
    }

    /// <param name="stream">The text.</param>
    /// <param name="options">What is known of it.</param>
    /// <param name="isSheet">Whether it is a workbook's sheet, written out with tabs.</param>
    public static Reading[] Read(Stream stream, ReadOptions options, bool isSheet = false)
    {
        var reader = new TableReader(stream, options, isSheet);
        var survey = new TableSurvey(stream, isSheet ? '\t' : null);
        foreach ((char candidate, Guess guess) in survey.SeparatorsFor(options))
        {
            reader.Try([guess], guesses => reader.OfferLayouts(survey, candidate, guesses));
        }

        // A faulty table is not to be rescued by an unlikely reading of it.
        return reader._fault is (InputException error, int doubt) && reader._readings.TrueForAll(reading => reading.Doubt > doubt)
            ? throw error
            : [.. reader._readings];
    }

    private void Try(Guess[] guesses, Action<Guess[]> offer)
    {
        try
        {
            offer(guesses);
        }
        catch (InputException error)
        {
            int doubt = guesses.Count(guess => !guess.IsLikely);
            _fault = _fault?.Doubt <= doubt ? _fault : (error, doubt);
        }
    }

    private void OfferLayouts(TableSurvey survey, char separator, Guess[] earlier)
    {
        var plain = new TableLayout(survey, separator, takesSideLabel: false, _options.AllowsGaps);
        Odds odds = !plain.MayHaveSideLabel ? Odds.Never : plain.Width > 1 ? Odds.Likely : Odds.Unlikely;
        foreach ((bool isRow, bool isLikely) in Guess.Weigh(said: null, odds))
        {
            Guess guess = new(
                $"the line above the numbers is {(isRow ? "a row" : "a title")}", isRow ? "remove its words" : "start it with #", isLikely);
            Try(
                [.. earlier, guess],
                guesses => OfferMarks(isRow ? new(survey, separator, takesSideLabel: true, _options.AllowsGaps) : plain, guesses));
        }
    }

    private void OfferMarks(TableLayout layout, Guess[] earlier)
    {
        var plain = Grid.Read(_stream, layout, _options, grouping: null);
        foreach ((char? grouping, Guess guess) in plain.Marks.Offer(layout.Separator, _options.DecimalMark))
        {
            Try([.. earlier, guess], guesses =>
                OfferHeaders(grouping is null ? plain : Grid.Read(_stream, layout, _options, grouping), layout, guesses));
        }
    }

    private void OfferHeaders(Grid grid, TableLayout layout, Guess[] earlier)
    {
        if (NumberedHeader.HasEmptyCorner(grid, layout, _options))
        {
            OfferColumns(new(grid, layout, FirstRow: 1), new(grid, layout, firstRow: 1, _options), [.. earlier, Separators.Plain]);
            return;
        }

        var labels = new RowLabels(grid, layout, firstRow: 0, _options);
        bool mayBeHeader = grid.Numbers.Rows > 1 && (layout.Headings.Count == 0 || labels.Names.Length == 0);
        Odds odds = mayBeHeader ? NumberedHeader.OddsOf(grid, layout, labels.Sure, _options.Role) : Odds.Never;
        foreach ((bool isHeader, bool isLikely) in Guess.Weigh(mayBeHeader ? _options.HasHeader : null, odds))
        {
            string line = $"line {grid.FirstRow.Number}, {InputException.Quote(grid.FirstRow.Text)},";
            Guess guess = new($"{line} is {(isHeader ? "a header" : "data")}", $"add --header {(isHeader ? "yes" : "no")}", isLikely);
            Try([.. earlier, guess], guesses => OfferColumns(
                new(grid, layout, isHeader ? 1 : 0), isHeader ? new(grid, layout, firstRow: 1, _options) : labels, guesses));
        }
    }

    private void OfferColumns(TableBody body, RowLabels labels, Guess[] earlier)
    {
        body = body with
        {
            UsesNames = Array.Exists(labels.Names, _options.IsTarget),
            OffersSpacing = _options is { Role: Role.Measurements, AllowsGaps: true },
            IsSheet = _isSheet,
        };
        bool isRightBelowNames =
            body.UsesNames && body.Layout.HeaderLines(body.Grid.Width) is [string[] nearest, ..] && nearest.Any(_options.IsTarget);
        if (_options.HasHeader != true && !isRightBelowNames)
        {
            body.Layout.RefuseRowAsHeading(labels.Sure, labels.End);
        }

        body.Grid.RefuseShortRow(labels.End);
        if (_options.Name is not null)
        {
            int first = labels.Sure + (labels.Next == Odds.Likely ? 1 : 0);
            Offer(Read(body, labels, [labels.Find(_options, first)], first), earlier);
            return;
        }

        body.RefuseNamedButEmptyColumn();
        foreach ((bool isLabel, bool isLikely) in Guess.Weigh(labels.Sure < labels.End - 1 ? _options.HasLabels : null, labels.Next))
        {
            string meaning = $"column {labels.Sure + 1} {(isLabel ? "labels the rows, as times do" : "is data")}";
            Try(
                [.. earlier, new(meaning, isLabel ? "add --labels yes, or use FILE:NAME" : "add --labels no", isLikely)],
                guesses => Offer(ReadData(body, labels, isLabel), guesses));
        }
    }

    private void Offer(Reading[] readings, Guess[] earlier) =>
        _readings.AddRange(Array.ConvertAll(readings, reading => reading with { Guesses = [.. earlier, .. reading.Guesses] }));

    private static Reading[] Read(TableBody body, RowLabels labels, int[] columns, int first)
    {
        bool hasLabels = labels.AreThere(first);
        if (hasLabels)
        {
            body.Grid.Summaries.Refuse();
        }

        return body.Read(columns, labels.Names, hasLabels);
    }

    private Reading[] ReadData(TableBody body, RowLabels labels, bool isNextLabel)
    {
        int first = labels.Sure + (isNextLabel ? 1 : 0);
        int time = _options is { HasLabels: not false, Role: not Role.SignalWithGaps, Target: null } ? labels.TimeAfter(first) : -1;
        int[] data = [.. labels.DataFrom(first).Where(column => column != time)];
        if (body.UsesNames && !Array.Exists(data, column => _options.IsTarget(labels.Names[column])))
        {
            throw new InputException(
                $"the column {InputException.Quote(_options.Target)} holds text or labels, and --target needs numbers.");
        }

        bool keepsAxis = !isNextLabel && labels.Next == Odds.Unlikely && _options.Role != Role.Matrix;
        return Array.ConvertAll(Read(body, labels, data, first), reading =>
        {
            reading = reading with { Notes = [.. reading.Notes, .. Remarks()] };
            return _options.Role == Role.SignalWithGaps ? WithCaptions(reading, body, labels, data, first, keepsAxis) : reading;
        });

        string NamesOf(Range columns) =>
            body.UsesNames ? string.Concat(labels.Names[columns].Except([""]).Select(name => $", {InputException.Quote(name)}")) : "";

        IEnumerable<string> Remarks()
        {
            if (body.Grid.Columns.Take(first).Any(column => column.Filled > 0))
            {
                yield return first == 1
                    ? $"skipped column 1{NamesOf(..1)}, which labels the rows."
                    : $"skipped columns 1 to {first}{NamesOf(..first)}, which label the rows.";
            }

            foreach (int column in Enumerable.Range(first, body.Grid.Width - first).Except(data))
            {
                if (body.Grid.Columns[column].Filled > 0)
                {
                    string content = column == time ? "times" : "no numbers";
                    yield return $"skipped column {column + 1}{NamesOf(column..(column + 1))}, which holds {content}.";
                }
            }

            if (keepsAxis)
            {
                yield return $"column {first + 1} was read as data. If it holds times, add --labels yes.";
            }

            if (_options is { HasHeader: null, Role: not Role.Stream } && NumberedHeader.MayBeSeries(body.Grid, body.Layout))
            {
                yield return $"the 0 on line {body.Grid.FirstRow.Number} was read as data. If it is pandas' header, add --header yes.";
            }
        }
    }

    /// <summary>A table with gaps keeps its names, labels and notes, which also show that its columns are separate recordings.</summary>
    private static Reading WithCaptions(Reading reading, TableBody body, RowLabels labels, int[] data, int first, bool keepsAxis)
    {
        Captions captions = body.CaptionsFor(data, labels.Names, labels.AreThere(first));
        bool isTall = reading.Shape.Rows > TallAsRecordings * reading.Shape.Columns;
        bool hasTimes = data.Length < body.Grid.Width || (keepsAxis && isTall);
        bool hasNames = labels.Names.Skip(first).Any(name => !NumberText.IsNumber(name));
        bool areRecordings = hasNames || (body.FirstRow == 1 ? isTall : hasTimes);
        return reading with { Load = () => reading.Load().ToDense() with { Captions = captions, HasNamedColumns = areRecordings } };
    }
}
