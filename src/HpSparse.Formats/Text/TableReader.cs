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
    private readonly List<Reading> _readings = [];

    /// <summary>The fault of the likeliest reading that had one.</summary>
    private (InputException Error, int Doubt)? _fault;

    private TableReader(Stream stream, ReadOptions options)
    {
        _stream = stream;
        _options = options;
    }

    /// <param name="stream">The text.</param>
    /// <param name="options">What is known of it.</param>
    /// <param name="separator">What separates the cells, if that is known.</param>
    public static Reading[] Read(Stream stream, ReadOptions options, char? separator = null)
    {
        var reader = new TableReader(stream, options);
        var survey = new TableSurvey(stream, separator);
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
        var plain = new TableLayout(survey, separator, takesSideLabel: false);
        Odds odds = !plain.MayHaveSideLabel ? Odds.Never : plain.Width > 1 ? Odds.Likely : Odds.Unlikely;
        foreach ((bool isRow, bool isLikely) in Guess.Weigh(said: null, odds))
        {
            Guess guess = new(
                $"the line above the numbers is {(isRow ? "a row" : "a title")}", isRow ? "remove its words" : "start it with #", isLikely);
            Try([.. earlier, guess], guesses => OfferMarks(isRow ? new(survey, separator, takesSideLabel: true) : plain, guesses));
        }
    }

    private void OfferMarks(TableLayout layout, Guess[] earlier)
    {
        var plain = new Grid(_stream, layout, _options.AllowsGaps, grouping: null);
        foreach ((char? grouping, Guess guess) in plain.Marks.Offer(layout.Separator, _options.DecimalMark))
        {
            Try(
                [.. earlier, guess],
                guesses => OfferHeaders(grouping is null ? plain : new(_stream, layout, _options.AllowsGaps, grouping), layout, guesses));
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
        int width = body.Grid.Width;
        if (_options.HasHeader != true)
        {
            body.Layout.RefuseRowAsHeading(labels.Sure);
        }

        if (_options.Name is not null)
        {
            int column = labels.Find(_options, labels.Sure + (labels.Next == Odds.Likely ? 1 : 0));
            _readings.Add(body.Read([column], labelColumns: 0) with { Guesses = earlier });
            return;
        }

        body.RefuseNamedButEmptyColumn();
        foreach ((bool isLabel, bool isLikely) in Guess.Weigh(labels.Sure < width - 1 ? _options.HasLabels : null, labels.Next))
        {
            int first = labels.Sure + (isLabel ? 1 : 0);
            string meaning = $"column {labels.Sure + 1} {(isLabel ? "labels the rows, as times do" : "is data")}";
            Try([.. earlier, new(meaning, isLabel ? "add --labels yes, or use FILE:NAME" : "add --labels no", isLikely)], guesses =>
            {
                int time = _options is { HasLabels: not false, AllowsGaps: false } ? labels.TimeAfter(first) : -1;
                Reading reading = body.Read([.. Enumerable.Range(first, width - first).Where(column => column != time)], first);
                bool keepsAxis = !isLabel && labels.Next == Odds.Unlikely && _options.Role != Role.Matrix;
                string[] remark = time >= 0 ? [$"skipped column {time + 1}, which holds times."]
                    : keepsAxis ? [$"column {first + 1} was read as data. If it holds times, add --labels yes."]
                    : [];
                reading = reading with { Guesses = guesses, Notes = [.. reading.Notes, .. remark] };
                _readings.Add(WithCaptions(reading, body, labels, first, keepsAxis));
            });
        }
    }

    /// <summary>A table with gaps keeps its names and labels, which also show that its columns are separate recordings.</summary>
    private Reading WithCaptions(Reading reading, TableBody body, RowLabels labels, int first, bool keepsAxis)
    {
        if (!_options.AllowsGaps)
        {
            return reading;
        }

        var captions = new Captions(labels.Names, body.Grid.TextOf(first)[body.FirstRow..]);
        bool hasTimes = first > 0 || (keepsAxis && reading.Shape.Rows > TallAsRecordings * reading.Shape.Columns);
        bool hasNames = labels.Names.Skip(first).Any(name => !NumberText.IsNumber(name));
        bool isFrame = body.FirstRow == 1 && reading.Shape.Rows <= TallAsRecordings * reading.Shape.Columns;
        return reading with
        {
            Load = () => reading.Load()
                .ToDense() with
            { Captions = captions, HasNamedColumns = hasNames || (!isFrame && (hasTimes || body.FirstRow == 1)) },
        };
    }
}
