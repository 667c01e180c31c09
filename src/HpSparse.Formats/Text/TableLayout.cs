using System.Text.RegularExpressions;

namespace HpSparse.Formats.Text;

/// <summary>Where a table's rows start and how wide they are, given its separator.</summary>
internal sealed partial class TableLayout
{
    /// <summary>Names, units and perhaps a rule stand right above the rows. Any earlier heading is a preamble.</summary>
    private const int MostHeaderLines = 3;

    private readonly TableSurvey _survey;

    /// <param name="survey">The first pass.</param>
    /// <param name="separator">What separates the cells.</param>
    /// <param name="takesSideLabel">Whether the last heading is a row behind a label, as in "y = 0.5".</param>
    public TableLayout(TableSurvey survey, char separator, bool takesSideLabel)
    {
        _survey = survey;
        Separator = separator;
        string[] sample = [.. Cells.Split(survey.Sample.Text, separator)];
        Width = sample.Length;

        // The first match counts, and not the last run of them, so that a faulty row cannot hide those above it.
        bool mayHaveLabels = sample is ["", ..] || Words.AreIn(survey.Sample.Text);
        int first = takesSideLabel ? survey.Headings.Count - 1
            : mayHaveLabels ? survey.Headings.FindIndex(line => IsLike(line, sample))
            : -1;
        Headings = first < 0 ? survey.Headings : survey.Headings[..first];
        Rows = survey.RowCount + survey.Headings.Count - Headings.Count;
        FirstLine = first < 0 ? survey.Sample.Number : survey.Headings[first].Number;
        SideLabel = takesSideLabel ? LabelOfLastHeading().Length : 0;
        if (Rows == 0 || (survey.RowCount == 0 && Rows == 1 && sample.Count(IsNumber) < 2))
        {
            throw new InputException(
                $"no line holds only numbers; line {survey.Sample.Number} is {InputException.Quote(survey.Sample.Text)}.");
        }
    }

    public char Separator { get; }

    public List<Line> Headings { get; }

    public long FirstLine { get; }

    /// <summary>How many letters at the start of the first row are no cells.</summary>
    public int SideLabel { get; }

    /// <summary>Not counting rows of empty cells.</summary>
    public long Rows { get; }

    public int Width { get; }

    /// <summary>Whether the last heading is a word, a sign such as = and then a whole row.</summary>
    public bool MayHaveSideLabel => Headings.Count == _survey.Headings.Count && LabelOfLastHeading() is { Length: > 0 } label
        && Cells.Split(Headings[^1].Text[label.Length..], Separator).ToArray() is var cells && cells.Length == Width && cells.All(IsNumber);

    /// <summary>The cells of each line that may name the columns or give their units, the nearest to the rows first.</summary>
    public string[][] HeaderLines(int width)
    {
        IEnumerable<Line> lines = Headings.Count > 0 ? Headings : _survey.Comments.Where(comment => comment.Number < FirstLine);
        return [.. lines.TakeLast(MostHeaderLines).Reverse().Select(line => NamesIn(line.Text, width))];
    }

    /// <summary>Every number in the lines above the rows.</summary>
    public IEnumerable<double> Settings() =>
        from line in _survey.Headings.Concat(_survey.Comments)
        from match in Setting().Matches(line.Number < FirstLine ? line.Text : NotesIn(line.Text))
        select NumberText.TryParse(match.ValueSpan, out double value) ? value : 0;

    /// <summary>A row with a slip or a remark in it has words too, and must not pass for a heading.</summary>
    public void RefuseRowAsHeading(int firstColumn)
    {
        if (Headings is not [.., Line heading])
        {
            return;
        }

        string[] all = [.. Cells.Split(heading.Text, Separator)], cells = [.. all.Skip(firstColumn)];
        int fault = Array.FindIndex(cells, cell => !IsNumber(cell)), columns = Width - firstColumn;
        if (fault < 0 || Words.IsTime(cells[0]) || Words.IsIndex(cells[0]))
        {
            return;
        }

        bool isRowWithSlip = cells.Length == columns && 2 * cells.Count(IsNumber) >= columns;
        bool isRowWithRemark = cells.SelectMany(cell => cell.Split(' ')).TakeWhile(IsNumber).Count() >= columns;
        bool isValueWithPrefix = columns == 1 && heading.Number == FirstLine - 1 && Words.IsPrefixedNumber(heading.Text);
        if (isRowWithSlip || isRowWithRemark || isValueWithPrefix)
        {
            throw new InputException(
                $"{NumberText.Explain(cells[fault], heading.Number, firstColumn + fault + 1).Message} For a header, add --header yes.");
        }
    }

    private static bool IsNumber(string cell) => NumberText.IsNumber(cell);

    [GeneratedRegex(@"^\p{L}[^=:,;\t]{0,40}[=:]\s*")]
    private static partial Regex Label();

    [GeneratedRegex(@"\d+(\.\d+)?([eE][-+]?\d+)?")]
    private static partial Regex Setting();

    [GeneratedRegex(@" +(?=[(\[])")]
    private static partial Regex SpaceBeforeUnit();

    private string LabelOfLastHeading() => _survey.Headings is [.., Line last] ? Label().Match(last.Text).Value : "";

    /// <summary>The first two cells of a row, where some oscilloscopes put a setting's name and value.</summary>
    private string NotesIn(string row) => string.Join(' ', Cells.Split(row, Separator).Take(2));

    /// <summary>Whether a line has a number, or what stands for one, wherever the sample has.</summary>
    private bool IsLike(Line line, string[] sample)
    {
        string[] cells = [.. Cells.Split(line.Text, Separator)];
        return cells.Length == sample.Length && sample.Any(IsNumber)
            && cells.Zip(sample).All(pair => !IsNumber(pair.Second) || IsNumber(pair.First) || NumberText.IsMissing(pair.First));
    }

    /// <summary>A header that was written by hand may have another separator than the rows.</summary>
    private string[] NamesIn(string text, int width)
    {
        string[][] splits = [.. new[] { Separator, '\t', ',', Cells.Spaces }.Select(Split)];
        return splits[0].Length > 1 ? splits[0] : Array.Find(splits, names => names.Length == width) ?? splits[0];

        string[] Split(char separator) =>
            [.. Cells.Split(
                separator == Cells.Spaces ? SpaceBeforeUnit().Replace(text, "") : text, separator).Select(name => name.Trim('\''))];
    }
}
