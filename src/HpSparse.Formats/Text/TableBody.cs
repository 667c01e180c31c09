namespace HpSparse.Formats.Text;

/// <summary>The rows of a grid that are data.</summary>
/// <param name="Grid">The cells.</param>
/// <param name="Layout">What stands above them.</param>
/// <param name="FirstRow">1 if the grid's first row is a header.</param>
internal sealed record TableBody(Grid Grid, TableLayout Layout, int FirstRow)
{
    /// <summary>Whether the names are put to use, so that a header of one line is not something that was skipped.</summary>
    public bool UsesNames { get; init; }

    /// <summary>The reading of some columns, unless one of their cells is no number.</summary>
    /// <param name="columns">Their places.</param>
    /// <param name="names">Those of all columns, or none.</param>
    /// <param name="hasLabels">Whether the rows have labels. An empty row above or below them then is none of them.</param>
    public Reading Read(int[] columns, string[] names, bool hasLabels)
    {
        RefuseFault(columns);
        (int Above, int Below) ends = Grid.EmptyEnds, gaps = hasLabels ? default : (FirstRow == 0 ? ends.Above : 0, ends.Below);
        var shape = new Axes(gaps.Above + Grid.Numbers.Rows - FirstRow + gaps.Below, columns.Length);
        return new(shape, () => Grid.Slice(FirstRow, columns, gaps) with
        {
            IsFlat = columns.Length == 1,
            ColumnNames = names is [] ? null : Array.ConvertAll(columns, column => names[column]),
        })
        {
            Notes = [.. Notes(gaps.Above + gaps.Below)],
        };
    }

    /// <summary>What stands around the columns of data.</summary>
    public Captions CaptionsFor(int[] data, string[] names, bool hasLabels)
    {
        int[] others = [.. Enumerable.Range(0, Grid.Width).Except(data)];
        int above = hasLabels || FirstRow == 1 ? 0 : Grid.EmptyEnds.Above;
        return new(names, others, [.. Enumerable.Repeat<string[]>([], above), .. Grid.TextOf(others).Skip(FirstRow)]);
    }

    /// <summary>Empty cells at the ends of the rows are margins, unless the header names them.</summary>
    public void RefuseNamedButEmptyColumn()
    {
        int names = Layout.Headings is [.., Line last] ? Cells.Split(last.Text, Layout.Separator).Count() : 0;
        if (names > Grid.Width && names == Cells.Fields(Grid.FirstRow.Text, Layout.Separator))
        {
            throw NumberText.Explain("", Grid.FirstRow.Number, Grid.Width + 1);
        }
    }

    private void RefuseFault(int[] columns)
    {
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
            bool isText = Grid.Columns[fault.Column - 1] is { Numbers: 0, Labels: > 1 } && columns.Length > 1;
            string cause = NumberText.Explain(fault.Cell, fault.Line, fault.Column).Message;
            throw new InputException(isText ? $"{cause} To read one column, use FILE:NAME." : cause);
        }
    }

    private IEnumerable<string> Notes(int gapRows)
    {
        List<Line> headings = [.. Layout.Headings, .. FirstRow == 1 ? [Grid.FirstRow] : Array.Empty<Line>()];
        if (headings.Count > (UsesNames ? 1 : 0))
        {
            string place = headings.Count == 1 ? $"line {headings[0].Number}" : $"lines {headings[0].Number} to {headings[^1].Number}";
            yield return $"skipped the heading on {place}, {InputException.Quote(headings[0].Text)}.";
        }

        if (Grid.Rows.Skipped is ( > 0 and long count, long first))
        {
            yield return count == 1
                ? $"skipped line {first}, which is blank or a comment."
                : $"skipped {count:N0} blank or comment lines, from line {first}.";
        }

        if (Grid.EmptyEnds.Above + Grid.EmptyEnds.Below is > 0 and int empty)
        {
            yield return gapRows > 0
                ? $"took {Plural.Of(gapRows, "empty row")} above or below the numbers for gaps."
                : $"skipped {Plural.Of(empty, "empty row")} above or below the numbers.";
        }
    }
}
