namespace HpSparse.Formats.Text;

/// <summary>Finds where the rows start among the leading lines with words, since a row may have a label or a note.</summary>
internal sealed class TableStart(TableSurvey survey, char separator, bool allowsGaps)
{
    private readonly List<Line> _lines = survey.Headings;

    /// <summary>Its place among those lines, or their count if none of them is a row.</summary>
    public int Find()
    {
        Line sample = survey.RowCount > 0 ? survey.Sample : _lines.LastOrDefault(HasNumber, survey.Sample);
        CellKind[] row = KindsOf(sample);

        // The first match counts, and not the last run of them, so that a faulty row cannot hide those above it.
        bool mayHaveLabels = row is [CellKind.Empty, ..] || Words.AreIn(sample.Text);
        int first = mayHaveLabels && row.Contains(CellKind.Number) ? _lines.FindIndex(line => IsLike(KindsOf(line), row)) : -1;
        first = first < 0 ? _lines.Count : first;

        // The header is the widest line of nothing but words.
        (int Place, int Width) header = _lines.Take(first).Select(KindsOf)
            .Select((line, place) => (place, Width: line.Any(IsValue) || !line.Contains(CellKind.Word) ? 0 : line.Length))
            .DefaultIfEmpty().MaxBy(line => line.Width);
        while (first > 0 && IsRowAbove(first - 1, row, Cells.Fields(sample.Text, separator), header.Place < first - 1 ? header.Width : 0))
        {
            first--;
        }

        return first;
    }

    /// <summary>Whether a line has a number wherever the row has. NaN may stand for some, but for all it might be units.</summary>
    private static bool IsLike(CellKind[] line, CellKind[] row) => line.Length == row.Length && line.Contains(CellKind.Number)
        && line.Zip(row).All(pair => pair.Second != CellKind.Number || pair.First is CellKind.Number or CellKind.Missing);

    private static bool IsText(CellKind kind) => kind is CellKind.Word or CellKind.Other;

    private static bool IsValue(CellKind kind) => kind is CellKind.Number or CellKind.Stamp;

    /// <summary>Whether a line has words where the row has a number or a date, or starts in another way.</summary>
    private static bool Clashes(CellKind[] line, CellKind[] row) => (IsText(line.FirstOrDefault()) && !IsText(row.FirstOrDefault()))
        || line.Zip(row).Any(pair => pair is (CellKind.Stamp, CellKind.Number) || (IsText(pair.First) && IsValue(pair.Second)));

    /// <summary>Whether the line right above the rows is one more, that differs from the sample by its gaps or by a note.</summary>
    private bool IsRowAbove(int place, CellKind[] row, int fields, int names)
    {
        CellKind[] line = KindsOf(_lines[place]);
        bool isNamed = names >= Math.Max(line.Length, row.Length), isAsLong = Cells.Fields(_lines[place].Text, separator) == fields;
        if (line.Zip(row).Contains((CellKind.Stamp, CellKind.Stamp)))
        {
            // Under a header, whatever else it holds is a fault to be named.
            return isNamed || (isAsLong && !Clashes(line, row) && (allowsGaps || line.Contains(CellKind.Number)));
        }

        // Without a header, a line that stops short may as well be a setting.
        bool isWhole = isAsLong && line.Length >= row.Length;
        if (Clashes(line, row) || !(isNamed || isWhole) || line is [CellKind.Stamp, ..])
        {
            return false;
        }

        // A label by itself may also be a unit, or the name of pandas' index under a header of two levels.
        bool isIndexName = place > 1 && _lines[(place - 2)..place].TrueForAll(above => KindsOf(above) is [CellKind.Empty, ..]);
        bool hasMark = line.Contains(CellKind.Missing);
        bool hasOnlyGaps = line.Skip(1).Zip(row.Skip(1)).All(pair => IsText(pair.Second) || !IsText(pair.First));
        return line switch
        {
            [CellKind.Number, ..] => true,
            _ when line.Contains(CellKind.Number) => hasOnlyGaps && (isNamed || allowsGaps),
            _ when !allowsGaps => false,
            [CellKind.Word, ..] => hasOnlyGaps && (hasMark ? IsMarkOfGaps(place) : isNamed && !isIndexName),
            _ => line.Any(IsText) && row.Contains(CellKind.Number) && (isNamed || (hasMark && IsMarkOfGaps(place))),
        };
    }

    /// <summary>Dashes are units, unless the rows have them too.</summary>
    private bool IsMarkOfGaps(int place) => !HasDash(_lines[place]) || _lines.Skip(place + 1).Any(HasDash);

    private bool HasDash(Line line) => Cells.Split(line.Text, separator).Any(cell => NumberText.IsDash(cell));

    private bool HasNumber(Line line) => KindsOf(line).Contains(CellKind.Number);

    private CellKind[] KindsOf(Line line) => [.. Cells.Split(line.Text, separator).Select(Words.KindOf)];
}
