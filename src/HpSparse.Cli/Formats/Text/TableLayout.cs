using System.Globalization;
using System.Text.RegularExpressions;

namespace HpSparse.Cli.Formats.Text;

/// <summary>Which lines and columns of a table are its numbers, as opposed to names, labels and margins.</summary>
internal sealed partial class TableLayout
{
    private readonly string[] _names;

    public TableLayout(TableSurvey survey, Action<string> note)
    {
        bool hasNumberedHeader = HasNumberedHeader(survey, note);
        List<Line> headings = hasNumberedHeader ? [survey.FirstRows[0]] : survey.Headings;
        Line first = survey.FirstRows[hasNumberedHeader ? 1 : 0];
        Rows = survey.RowCount - (hasNumberedHeader ? 1 : 0);
        FirstLine = first.Number;
        Width = Cells.Split(first.Text, survey.Separator).Count();
        _names = headings.Count > 0 ? [.. Cells.Split(headings[^1].Text, survey.Separator)] : [];

        // An empty cell starts a margin only if the next row agrees; otherwise it is a missing value.
        Margin = Rows == 1 && _names.Length == 0
            ? 0
            : survey.FirstRows.Min(row => Cells.Split(row.Text, survey.Separator).TakeWhile(cell => cell.Length == 0).Count());
        HasLabels = Width > Margin + 1 && _names.Length == Width && _names[Margin].Length == 0 && !_names.AsSpan(Margin + 1).Contains("");
        if (_names.Length > Width && _names.Length == first.Text.Count(letter => letter == survey.Separator) + 1
            && survey.Separator != Cells.Spaces)
        {
            // The header names a column that the row leaves empty.
            throw NumberText.Explain("", FirstLine, Width + 1);
        }

        foreach (Line heading in survey.Headings)
        {
            RefuseIfMostlyNumbers(heading, survey.Separator);
        }

        if (headings.Count > 0)
        {
            string place = headings.Count == 1 ? $"line {headings[0].Number}" : $"lines {headings[0].Number} to {headings[^1].Number}";
            note($"skipped the heading on {place}, {InputException.Quote(headings[0].Text)}.");
        }
    }

    public long FirstLine { get; }

    public long Rows { get; }

    /// <summary>The cells in each row, with the margin and the label.</summary>
    public int Width { get; }

    /// <summary>The empty columns on the left.</summary>
    public int Margin { get; }

    /// <summary>Whether a column under an empty corner of the header labels the rows, as pandas and R write.</summary>
    public bool HasLabels { get; }

    public int FirstColumn => Margin + (HasLabels ? 1 : 0);

    public static bool CountsFromZero(IEnumerable<string> cells) =>
        cells.Index().All(cell => cell.Item == cell.Index.ToString(CultureInfo.InvariantCulture));

    /// <summary>
    /// Whether the first column of numbers is an index: the header says so, by its name or by leaving it out, and it rises.
    /// </summary>
    public bool StartsWithIndex(DenseArray table)
    {
        if (HasLabels || table.Columns < 2 || table.Rows < 2)
        {
            return false;
        }

        IEnumerable<double> steps = Enumerable.Range(1, table.Rows - 1).Select(row => table.At(row, 0)[0] - table.At(row - 1, 0)[0]);
        return _names.Length == Width
            ? IndexName().IsMatch(_names[Margin]) && steps.All(step => step > 0)
            : _names.Length == Width - 1 && table.Values[0] is 0 or 1 && steps.All(step => step == 1);
    }

    /// <summary>pandas numbers unnamed columns from 0, and writes every float below them with a decimal mark or an exponent.</summary>
    private static bool HasNumberedHeader(TableSurvey survey, Action<string> note)
    {
        if (survey is not { Headings: [], FirstRows: [Line first, Line second] })
        {
            return false;
        }

        IEnumerable<string> names = Cells.Split(first.Text, survey.Separator);
        int width = names.Count();
        if (width < 2 || !CountsFromZero(names))
        {
            return false;
        }

        bool isHeader = width > 2 && Cells.Split(second.Text, survey.Separator).Count(cell => cell.AsSpan().ContainsAny(".,eE")) == width;
        if (!isHeader)
        {
            note($"line {first.Number} counts 0, 1, ... and was read as data. If it is a header, start it with #.");
        }

        return isHeader;
    }

    /// <summary>A row with a slip or a remark in it has words too, and must not pass for a heading.</summary>
    private void RefuseIfMostlyNumbers(Line heading, char separator)
    {
        string[] cells = [.. Cells.Split(heading.Text, separator).Skip(FirstColumn)];
        int fault = Array.FindIndex(cells, cell => !IsNumber(cell));
        if (fault < 0)
        {
            return;
        }

        int columns = Width - FirstColumn;
        bool isRowWithSlip = cells.Length == columns && 2 * cells.Count(IsNumber) >= columns;
        bool isRowWithRemark = cells.SelectMany(cell => cell.Split(' ')).TakeWhile(IsNumber).Count() >= columns;
        bool isValueWithPrefix = columns == 1 && heading.Number == FirstLine - 1 && WordThenDecimal().IsMatch(heading.Text);
        if (isRowWithSlip || isRowWithRemark || isValueWithPrefix)
        {
            throw NumberText.Explain(cells[fault], heading.Number, FirstColumn + fault + 1);
        }
    }

    private static bool IsNumber(string cell) => NumberText.IsNumber(cell);

    [GeneratedRegex(@"^(unnamed: 0|index|idx|id|no\.?|nr\.?|row|samples?|time(stamp)?|t)([\s_]*[(\[_].*)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex IndexName();

    [GeneratedRegex(@"^\p{L}+ ?[-+]?\d+\.\d+$")]
    private static partial Regex WordThenDecimal();
}
