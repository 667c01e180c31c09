namespace HpSparse.Formats.Text;

/// <summary>The rows of a grid that are data.</summary>
/// <param name="Grid">The cells.</param>
/// <param name="Layout">What stands above them.</param>
/// <param name="FirstRow">1 if the grid's first row is a header.</param>
internal sealed record TableBody(Grid Grid, TableLayout Layout, int FirstRow)
{
    /// <summary>Whether the names are put to use, so that a header of one line is not something that was skipped.</summary>
    public bool UsesNames { get; init; }

    /// <summary>Whether the command knows how many values it needs, and so can tell gaps at the edges from spacing.</summary>
    public bool OffersSpacing { get; init; }

    /// <summary>Whether it is a sheet's, which may start at any cell and need not show the empty ones at its end.</summary>
    public bool IsSheet { get; init; }

    /// <summary>The empty cells at the end of a single row.</summary>
    private int EmptyOnRight => Grid.Numbers.Rows == 1 ? Math.Max(0, Cells.Fields(Grid.FirstRow.Text, Layout.Separator) - Grid.Width) : 0;

    /// <summary>The readings of some columns, unless one of their cells is no number.</summary>
    /// <param name="columns">Their places.</param>
    /// <param name="names">Those of all columns, or none.</param>
    /// <param name="hasLabels">Whether the rows have labels. An empty row above or below them then is none of them.</param>
    public Reading[] Read(int[] columns, string[] names, bool hasLabels)
    {
        RefuseFault(columns);
        (int Above, int Below) ends = Grid.EmptyEnds, blanks = Grid.Rows.BlankEnds;

        // Without a header, nothing says where a sheet's values start, and gaps at the wrong end would shift them all.
        bool isAdrift = IsSheet && FirstRow == 0 && Layout.Headings is [];
        EmptyPlaces likeliest = hasLabels || isAdrift ? default : new(FirstRow == 0 ? ends.Above : 0, ends.Below);
        EmptyPlaces most = isAdrift ? default : new(FirstRow == 0 ? ends.Above + blanks.Above : 0, ends.Below + blanks.Below, EmptyOnRight);
        return OffersSpacing
            ? [.. EmptyPlaces.Offer(likeliest, most, Grid.EmptyRows.Count > 0).Select(one => With(one.Gaps) with { Guesses = one.Guesses })]
            : [With(likeliest)];

        Reading With(EmptyPlaces gaps) => new(Grid.ShapeOf(FirstRow, columns, gaps), () => Grid.Slice(FirstRow, columns, gaps) with
        {
            IsFlat = columns.Length + gaps.Right == 1,
            ColumnNames = names is [] || gaps.Right > 0 ? null : Array.ConvertAll(columns, column => names[column]),
            MayHideGaps = IsSheet || Grid.Rows.Skipped.Count > 0 || most != default,
        })
        {
            Notes = [.. Notes(gaps)],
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
            InputException cause = NumberText.Explain(fault.Cell, fault.Line, fault.Column);
            throw isText ? cause.And("To read one column, use FILE:NAME.") : cause;
        }
    }

    private IEnumerable<string> Notes(EmptyPlaces gaps)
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

        if (gaps.Above + gaps.Below is > 0 and int gapRows)
        {
            yield return $"took {Plural.Of(gapRows, "empty row")} above or below the numbers for gaps.";
        }
        else if (Grid.EmptyEnds.Above + Grid.Rows.BlankEnds.Above + Grid.EmptyEnds.Below is > 0 and int empty)
        {
            yield return $"skipped {Plural.Of(empty, "empty row")} above or below the numbers.";
        }

        if (gaps.SkipsInner)
        {
            yield return $"skipped {Plural.Of(Grid.EmptyRows.Count, "empty row")} among the numbers, which are enough without.";
        }
    }
}
