namespace HpSparse.Formats.Text;

/// <summary>Tells a table's rows from its other lines. Where gaps are allowed, a line of nothing may be a row.</summary>
internal sealed class TableRows(Stream stream, TableLayout layout, int width, bool allowsGaps)
{
    /// <summary>The blank lines and comments, after a pass.</summary>
    public (long Count, long First) Skipped { get; private set; }

    /// <summary>The rows of empty cells before and after the others, after a pass. Only a reading can tell whether they are gaps.</summary>
    public (int Above, int Below) EmptyEnds { get; private set; }

    /// <summary>The blank lines beyond those, if gaps are allowed in a single column. They are likelier spacing than gaps.</summary>
    public (int Above, int Below) BlankEnds { get; private set; }

    /// <summary>One pass, from the first row that holds something to the last.</summary>
    public IEnumerable<Line> Read()
    {
        List<Line> empties = [];
        (Skipped, EmptyEnds, BlankEnds) = (default, default, default);
        foreach (Line line in TableLines.Read(stream))
        {
            if (line.Kind == LineKind.Content && line.Number == layout.FirstLine)
            {
                int blanks = empties.TakeWhile(IsBlank).Count();
                (EmptyEnds, BlankEnds) = ((empties.Count - blanks, 0), (blanks, 0));
                empties.Clear();
                yield return line with { Text = line.Text[layout.SideLabel..] };
            }
            else if (line.Kind == LineKind.Content && line.Number > layout.FirstLine)
            {
                foreach (Line empty in empties)
                {
                    yield return empty;
                }

                empties.Clear();
                yield return line;
            }
            else if (IsEmptyRow(line))
            {
                empties.Add(allowsGaps ? line : throw NumberText.Explain("", line.Number, 1));
            }
            else if (line.Kind != LineKind.Content)
            {
                Skipped = (Skipped.Count + 1, Skipped.Count == 0 ? line.Number : Skipped.First);
            }
        }

        EmptyEnds = (EmptyEnds.Above, empties.FindLastIndex(line => !IsBlank(line)) + 1);
        BlankEnds = (BlankEnds.Above, empties.Count - EmptyEnds.Below);
    }

    private static bool IsBlank(Line line) => line.Kind == LineKind.Blank;

    private bool IsEmptyRow(Line line) => (line.Kind, allowsGaps) switch
    {
        (LineKind.Blank, true) => width == 1 && line.Number > layout.Headings.LastOrDefault().Number,
        (LineKind.EmptyCells, true) =>
            line.Number > layout.Headings.LastOrDefault().Number && Cells.Fields(line.Text, layout.Separator) >= layout.Width,

        // This is how pandas and Python write a missing value in a single column.
        (LineKind.EmptyCells, false) => width == 1 && line.Number > layout.FirstLine && line.Text == "\"\"",
        _ => false,
    };
}
