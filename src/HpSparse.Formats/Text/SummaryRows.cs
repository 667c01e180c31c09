namespace HpSparse.Formats.Text;

/// <summary>Watches the first cell that each row fills, for closing rows that sum up the others and must not pass for data.</summary>
internal sealed class SummaryRows
{
    /// <summary>A total may be followed by a mean, a deviation, a minimum and a maximum.</summary>
    private const int MostRows = 5;

    private int _rows;
    private (CellKind Kind, int Column) _usual;
    private Lead? _unlike, _total;

    public void See(ReadOnlySpan<char> cell, CellKind kind, int column, long line)
    {
        // The first row may be a header of numbers.
        if (++_rows <= 2)
        {
            _usual = _rows == 1 || column <= _usual.Column ? (kind, column) : _usual;
            return;
        }

        // Rows that go by dates or numbers end where those do, in whatever language. Among names, only the word itself tells.
        bool isUnlike = kind == CellKind.Word
            ? _usual.Kind is CellKind.Stamp or CellKind.Number && column <= _usual.Column
            : (_usual.Kind, kind) is (CellKind.Stamp, CellKind.Number);
        _unlike = isUnlike ? _unlike ?? new(cell.ToString(), line, _rows) : null;
        _total = kind == CellKind.Word && Words.IsTotal(cell) ? new(cell.ToString(), line, _rows) : _total;
    }

    public void Refuse()
    {
        if (Array.Find([_unlike, _total], lead => _rows - lead?.Row < MostRows) is (string cell, long line, _))
        {
            throw new InputException(
                $"line {line} starts with {InputException.Quote(cell)}, and seems to sum up the rows above it. "
                + "Remove it, or start it with #. If it is data, label it like the others.");
        }
    }

    private sealed record Lead(string Cell, long Line, int Row);
}
