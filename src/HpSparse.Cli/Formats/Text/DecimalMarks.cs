using System.Text.RegularExpressions;

namespace HpSparse.Cli.Formats.Text;

/// <summary>Watches a table's points and commas, so that a thousands separator is never taken silently for a decimal mark.</summary>
internal sealed partial class DecimalMarks
{
    private (char Mark, string Cell, long Line)? _first;
    private bool _isSurelyDecimal;

    public void See(ReadOnlySpan<char> cell, long line)
    {
        int index = cell.IndexOfAny('.', ',');
        if (index < 0)
        {
            return;
        }

        (char mark, string example, long exampleLine) = _first ??= (cell[index], cell.ToString(), line);
        if (cell[index] != mark)
        {
            throw new InputException(
                $"line {line} has {InputException.Quote(cell)} and line {exampleLine} has {InputException.Quote(example)}. "
                + "Use one decimal mark throughout, and no thousands separators.");
        }

        _isSurelyDecimal = _isSurelyDecimal || !MayBeGrouped().IsMatch(cell);
    }

    /// <summary>Speaks up if every mark in the table could as well separate thousands.</summary>
    public void Conclude(char separator, Action<string> note)
    {
        if (_isSurelyDecimal || _first is not (char mark, string cell, long line))
        {
            return;
        }

        if (separator == ';')
        {
            note($"took the mark in {InputException.Quote(cell)} on line {line} as decimal, not as a thousands separator.");
        }
        else if (mark == ',')
        {
            throw new InputException(
                $"line {line}: the comma in {InputException.Quote(cell)} may be decimal or separate thousands. "
                + "Save the numbers with decimal points and no thousands separators.");
        }
    }

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex MayBeGrouped();
}
