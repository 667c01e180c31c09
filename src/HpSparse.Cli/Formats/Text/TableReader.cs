namespace HpSparse.Cli.Formats.Text;

/// <summary>Reads a table of numbers as spreadsheets, NumPy, MATLAB, R and people write them.</summary>
/// <remarks>The first pass learns the dialect and the size, so that the second fills one array of exactly that size.</remarks>
internal static class TableReader
{
    public static DenseArray Read(Stream stream, Role role, Action<string> note)
    {
        var survey = new TableSurvey(stream, role);
        var layout = new TableLayout(survey, note);
        if (layout.Rows * (layout.Width - layout.FirstColumn) > stream.Length)
        {
            // More cells than bytes: some row is short. Find it without allocating for rows that are not there.
            ReadRows(stream, survey.Separator, layout, DenseArray.Allocate(1, layout.Width), note);
        }

        var table = DenseArray.Allocate(layout.Rows, layout.Width - layout.FirstColumn);
        table = ReadRows(stream, survey.Separator, layout, table, note);
        bool startsWithIndex = layout.StartsWithIndex(table);
        if (layout.HasLabels || startsWithIndex)
        {
            note($"skipped column {layout.Margin + 1}, which labels the rows.");
        }

        table = startsWithIndex ? WithoutFirstColumn(table) : table;
        return table with { IsFlat = table.Columns == 1 };
    }

    /// <summary>Fills the table, which turns complex at its first complex cell. Rows beyond its last go there too.</summary>
    private static DenseArray ReadRows(Stream stream, char separator, TableLayout layout, DenseArray table, Action<string> note)
    {
        var cells = new List<Range>();
        var marks = new DecimalMarks();
        int row = 0;
        long skipped = 0;
        long firstSkipped = 0;
        foreach (Line line in TableLines.Read(stream, Skip).Where(line => line.Number >= layout.FirstLine))
        {
            if (row == layout.Rows)
            {
                throw Changed();
            }

            Cells.Split(line.Text, separator, cells);
            ParseRow(line, cells, layout, marks, ref table, Math.Min(row, table.Rows - 1));
            row++;
        }

        if (row != layout.Rows)
        {
            throw Changed();
        }

        marks.Conclude(separator, note);
        if (skipped > 0)
        {
            note(skipped == 1 ? $"skipped line {firstSkipped}, which is blank or a comment." : $"skipped {skipped:N0} blank or comment lines, from line {firstSkipped}.");
        }

        return table;

        void Skip(long number)
        {
            firstSkipped = skipped++ == 0 ? number : firstSkipped;
        }
    }

    private static void ParseRow(Line line, List<Range> cells, TableLayout layout, DecimalMarks marks, ref DenseArray table, int row)
    {
        for (int column = 0; column < Math.Min(cells.Count, layout.Width); column++)
        {
            ReadOnlySpan<char> cell = line.Text.AsSpan(cells[column]);
            if (column >= layout.FirstColumn)
            {
                if (!NumberText.TryParse(cell, out double real))
                {
                    table = NumberText.TryParseComplex(cell, out real, out double imaginary)
                        ? table.Widen(2)
                        : throw NumberText.Explain(cell, line.Number, column + 1);
                    table.At(row, column - layout.FirstColumn)[1] = imaginary;
                }

                table.At(row, column - layout.FirstColumn)[0] = real;
                marks.See(cell, line.Number);
            }
            else if (column < layout.Margin && !cell.IsEmpty)
            {
                throw NumberText.Explain("", layout.FirstLine, column + 1);
            }
        }

        if (cells.Count != layout.Width)
        {
            throw new InputException(
                $"line {line.Number} has {Count(cells.Count)} and line {layout.FirstLine} has {layout.Width}. "
                + "Give every row the same number, and start a line that holds no data with #.");
        }
    }

    private static string Count(int values) => values == 1 ? "1 value" : $"{values} values";

    private static InputException Changed() => new("the file changed while it was being read. Try again.");

    private static DenseArray WithoutFirstColumn(DenseArray table)
    {
        var rest = DenseArray.Allocate(table.Rows, table.Columns - 1, table.Parts);
        for (int row = 0; row < table.Rows; row++)
        {
            table.Row(row)[table.Parts..].CopyTo(rest.Row(row));
        }

        return rest;
    }
}
