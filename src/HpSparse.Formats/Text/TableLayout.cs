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
    /// <param name="allowsGaps">Whether a row may lack numbers.</param>
    public TableLayout(TableSurvey survey, char separator, bool takesSideLabel, bool allowsGaps)
    {
        _survey = survey;
        Separator = separator;
        string[] sample = [.. Cells.Split(survey.Sample.Text, separator)];
        int first = takesSideLabel ? survey.Headings.Count - 1 : new TableStart(survey, separator, allowsGaps).Find();
        Headings = survey.Headings[..first];
        Rows = survey.RowCount + survey.Headings.Count - first;
        FirstLine = first == survey.Headings.Count ? survey.Sample.Number : survey.Headings[first].Number;

        // A column for remarks may well have none, and any column may be all gaps.
        string[] names = Headings is [.., Line header] ? [.. Cells.Split(header.Text, separator)] : [];
        bool areAllNamed = allowsGaps && names.Length == Cells.Fields(survey.Sample.Text, separator);
        Width = Math.Max(sample.Length, areAllNamed || (names is [.., string last] && Words.IsRemark(last)) ? names.Length : 0);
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

    /// <summary>That of a sample. Other rows may be wider, if it ends in gaps or lacks a note.</summary>
    public int Width { get; }

    public bool EndsInDashes => Headings is [.., Line last] && Cells.Split(last.Text, Separator).ToArray() is var cells
        && cells.Length >= Width && cells.All(cell => NumberText.IsDash(cell));

    /// <summary>Whether the last heading is a word, a sign such as = and then a whole row.</summary>
    public bool MayHaveSideLabel => Headings.Count == _survey.Headings.Count && LabelOfLastHeading() is { Length: > 0 } label
        && Cells.Split(Headings[^1].Text[label.Length..], Separator).ToArray() is var cells && cells.Length == Width && cells.All(IsNumber);

    /// <summary>The cells of each line that may name the columns or give their units, the nearest to the rows first.</summary>
    public string[][] HeaderLines(int width)
    {
        IEnumerable<Line> lines = Headings.Count > 0 ? Headings : _survey.Comments.Where(comment => comment.Number < FirstLine);
        string[] texts = [.. lines.TakeLast(MostHeaderLines).Reverse().Select(line => line.Text)];
        string[][] names = Array.ConvertAll(texts, text => NamesIn(text, Separator));

        // A header that was written by hand may have another separator than the rows.
        return Array.Exists(names, line => line.Length >= width) ? names : [.. names.Zip(texts, Resplit)];

        string[] Resplit(string[] line, string text) => line.Length > 1 ? line
            : $"\t,{Cells.Spaces}".Select(other => NamesIn(text, other)).FirstOrDefault(split => split.Length == width, line);
    }

    /// <summary>Every number in the lines above the rows.</summary>
    public IEnumerable<double> Settings() =>
        from line in _survey.Headings.Concat(_survey.Comments)
        from match in Setting().Matches(line.Number < FirstLine ? line.Text : NotesIn(line.Text))
        select NumberText.TryParse(match.ValueSpan, out double value) ? value : 0;

    /// <summary>A row with a slip or a remark in it has words too, and must not pass for a heading.</summary>
    public void RefuseRowAsHeading(int firstColumn, int endColumn)
    {
        if (Headings is not [.., Line heading])
        {
            return;
        }

        string[] all = [.. Cells.Split(heading.Text, Separator)], cells = [.. all.Skip(firstColumn)];
        int fault = Array.FindIndex(cells, cell => !IsNumber(cell)), columns = endColumn - firstColumn;
        if (fault < 0 || Words.IsTime(cells[0]) || Words.IsIndex(cells[0]))
        {
            return;
        }

        bool isRowWithSlip = cells.Length >= columns && all.Length <= Math.Max(Width, endColumn)
            && 2 * cells.Take(columns).Count(IsNumber) >= columns;
        bool isRowWithRemark = cells.SelectMany(cell => cell.Split(' ')).TakeWhile(IsNumber).Count() >= columns;
        bool isValueWithPrefix = columns == 1 && heading.Number == FirstLine - 1 && Words.IsPrefixedNumber(heading.Text);
        if (isRowWithSlip || isRowWithRemark || isValueWithPrefix)
        {
            throw NumberText.Explain(cells[fault], heading.Number, firstColumn + fault + 1).And("For a header, add --header yes.");
        }
    }

    private static string[] NamesIn(string text, char separator) =>
        [.. Cells.Split(separator == Cells.Spaces ? SpaceBeforeUnit().Replace(text, "") : text, separator).Select(name => name.Trim('\''))];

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
}
