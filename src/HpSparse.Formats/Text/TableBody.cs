namespace HpSparse.Formats.Text;

/// <summary>The rows of a grid that are data.</summary>
/// <param name="Grid">The cells.</param>
/// <param name="Layout">What stands above them.</param>
/// <param name="FirstRow">1 if the grid's first row is a header.</param>
internal sealed record TableBody(Grid Grid, TableLayout Layout, int FirstRow)
{
    /// <summary>The reading of some columns, unless one of their cells is no number.</summary>
    public Reading Read(int[] columns, int labelColumns)
    {
        int count = columns.Length;
        (string Cell, long Line, int Column)? earliest = null;
        foreach (int column in columns)
        {
            if (Grid.Columns[column].Fault is (string cell, long line) && !(earliest?.Line <= line))
            {
                earliest = (cell, line, column + 1);
            }
        }

        if (earliest is { } fault)
        {
            bool isText = Grid.Columns[fault.Column - 1] is { Numbers: 0, Labels: > 1 } && count > 1;
            string cause = NumberText.Explain(fault.Cell, fault.Line, fault.Column).Message;
            throw new InputException(isText ? $"{cause} To read one column, use FILE:NAME." : cause);
        }

        return new(new(Grid.Numbers.Rows - FirstRow, count), () => Grid.Slice(FirstRow, columns) with { IsFlat = count == 1 })
        {
            Notes = [.. Notes(labelColumns)],
        };
    }

    /// <summary>Empty cells at the ends of the rows are margins, unless the header names them.</summary>
    public void RefuseNamedButEmptyColumn()
    {
        int names = Layout.Headings is [.., Line last] ? Cells.Split(last.Text, Layout.Separator).Count() : 0;
        if (names > Grid.Width && names == Grid.FirstRow.Text.AsSpan().Count(Layout.Separator) + 1 && Layout.Separator != Cells.Spaces)
        {
            throw NumberText.Explain("", Grid.FirstRow.Number, Grid.Width + 1);
        }
    }

    private IEnumerable<string> Notes(int labelColumns)
    {
        List<Line> headings = [.. Layout.Headings, .. FirstRow == 1 ? [Grid.FirstRow] : Array.Empty<Line>()];
        if (headings.Count > 0)
        {
            string place = headings.Count == 1 ? $"line {headings[0].Number}" : $"lines {headings[0].Number} to {headings[^1].Number}";
            yield return $"skipped the heading on {place}, {InputException.Quote(headings[0].Text)}.";
        }

        if (Grid.Skipped is ( > 0 and long count, long first))
        {
            yield return count == 1
                ? $"skipped line {first}, which is blank or a comment."
                : $"skipped {count:N0} blank or comment lines, from line {first}.";
        }

        if (Grid.Columns.Take(labelColumns).Any(column => column.Numbers + column.Labels + column.Others > 0))
        {
            yield return labelColumns == 1
                ? "skipped column 1, which labels the rows."
                : $"skipped columns 1 to {labelColumns}, which label the rows.";
        }
    }
}
