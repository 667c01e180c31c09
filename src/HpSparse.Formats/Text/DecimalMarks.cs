using System.Text.RegularExpressions;

namespace HpSparse.Formats.Text;

/// <summary>
/// Parses a table's numbers, and watches their points and commas so that no thousands separator passes for a decimal mark.
/// </summary>
/// <param name="grouping">The mark that separates thousands in a cell such as 1.234, if it is known that one does.</param>
internal sealed partial class DecimalMarks(char? grouping)
{
    /// <summary>The first cell that shows the decimal mark, and the first with each mark that might as well separate thousands.</summary>
    private Example? _decimal, _doubtfulPoint, _doubtfulComma;
    private bool _hasGroups;

    /// <summary>How many numbers had no mark and no exponent.</summary>
    public long Bare { get; private set; }

    /// <summary>How many were spelled as a lone 0.</summary>
    public long BareZeros { get; private set; }

    public bool TryParse(ReadOnlySpan<char> cell, long line, out double value)
    {
        if (!NumberText.TryParse(cell, out value))
        {
            return TryParseGrouped(cell, line, out value);
        }

        int index = cell.IndexOfAny('.', ',');
        if (index < 0)
        {
            Bare += cell.ContainsAny('e', 'E') ? 0 : 1;
            BareZeros += cell is "0" ? 1 : 0;
        }
        else if (cell.Length - index == 4 && MayBeGrouped().IsMatch(cell))
        {
            ref Example? doubtful = ref cell[index] == '.' ? ref _doubtfulPoint : ref _doubtfulComma;
            doubtful ??= new(cell[index], cell.ToString(), line);
            value = cell[index] == grouping ? Math.Round(1000 * value) : value;
        }
        else
        {
            SeeDecimal(cell[index], cell, line);
        }

        return true;
    }

    /// <summary>After all cells: which mark, if any, may separate thousands where it stands alone.</summary>
    public IEnumerable<(char? Grouping, Guess Guess)> Offer(char separator, char? said)
    {
        char? mark = _decimal?.Mark ?? said;
        if (_decimal is { } shown && (shown.Mark == '.' ? _doubtfulComma : _doubtfulPoint) is { } other && !_hasGroups && said != mark)
        {
            throw Mixed(other, shown);
        }

        if (mark is not null || (_doubtfulComma ?? _doubtfulPoint) is not { } doubtful)
        {
            bool isAffected = mark is not null && (mark == '.' ? _doubtfulComma : _doubtfulPoint) is not null;
            return [(isAffected ? Other(mark!.Value) : null, Separators.Plain)];
        }

        // A point is in doubt only between semicolons, where a decimal comma is the custom; a comma everywhere else.
        bool isInDoubt = (doubtful.Mark == '.') == (separator == ';') || (_doubtfulComma is not null && _doubtfulPoint is not null);
        return isInDoubt
            ?
            [
                (Other(doubtful.Mark), new($"the mark in {doubtful} is decimal", Flag(doubtful.Mark), IsLikely: true)),
                (doubtful.Mark, new("it separates thousands", Flag(Other(doubtful.Mark)), IsLikely: true)),
            ]
            : [(null, Separators.Plain)];

        static string Flag(char mark) => $"add --decimal {(mark == '.' ? "point" : "comma")}";
    }

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    private static InputException Mixed(Example one, Example other) =>
        new($"it has {one} and {other}. Use one decimal mark throughout, or say which it is with --decimal.");

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex MayBeGrouped();

    [GeneratedRegex(
        @"^(?<whole>[-+\u2212]?[1-9][0-9]{0,2}(?<group>[\s.,'’])([0-9]{2,3}\k<group>)*[0-9]{3})(?<fraction>(?!\k<group>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();

    /// <summary>A cell such as 1.234,50 or 1,234,567, which can be read in only one way.</summary>
    private bool TryParseGrouped(ReadOnlySpan<char> cell, long line, out double value)
    {
        value = 0;
        if (cell is not [.., >= '0' and <= '9'] || Grouped().Match(cell.ToString()) is not { Success: true } match)
        {
            return false;
        }

        string group = match.Groups["group"].Value, fraction = match.Groups["fraction"].Value;
        _hasGroups |= group is "." or ",";
        if (fraction.Length > 0 || group is "." or ",")
        {
            SeeDecimal(fraction.Length > 0 ? fraction[0] : Other(group[0]), cell, line);
        }

        return NumberText.TryParse(match.Groups["whole"].Value.Replace(group, "") + fraction, out value);
    }

    private void SeeDecimal(char mark, ReadOnlySpan<char> cell, long line)
    {
        _decimal ??= new(mark, cell.ToString(), line);
        if (mark != _decimal.Mark)
        {
            throw Mixed(new(mark, cell.ToString(), line), _decimal);
        }
    }

    private sealed record Example(char Mark, string Cell, long Line)
    {
        public override string ToString() => $"{InputException.Quote(Cell)} on line {Line}";
    }
}
