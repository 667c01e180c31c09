using System.Text.RegularExpressions;

namespace HpSparse.Formats.Text;

/// <summary>Gathers the evidence on what separates a table's cells. A line such as "1,5" may be one number or two.</summary>
internal sealed partial class Separators
{
    /// <summary>It occurs in no line of a single column, and so separates nothing there.</summary>
    private const char OneColumn = ';';

    private long _rows;
    private bool _mayHaveDecimalCommas = true;
    private bool _mayHaveThousands = true;
    private bool _hasPaddedPart;
    private bool _hasNegativeZero;
    private (int Whole, int Fraction) _longest;
    private Line? _firstWithComma;
    private char? _beforeNote;
    private int? _tabs;
    private bool _hasUnevenTabs;
    private bool _hasRunOfTabs;

    /// <summary>The guess for a table that leaves no doubt.</summary>
    public static Guess Plain { get; } = new("", "", IsLikely: true);

    /// <summary>Nobody writes a whole number as 05. Rounding can leave −0, so that counts only beside long fractions.</summary>
    private bool IsSurelyOneColumn => _hasPaddedPart || (_hasNegativeZero && _longest.Fraction >= _longest.Whole + 2);

    public void See(Line line)
    {
        _rows++;
        int tabs = line.Text.AsSpan().Count('\t');
        _hasUnevenTabs |= tabs != (_tabs ??= tabs);
        _hasRunOfTabs |= tabs > 1 && line.Text.Contains("\t\t");

        _beforeNote ??= BeforeNote(line.Text);
        if (NumberText.IsGap(line.Text.AsSpan().TrimEnd(";\t")))
        {
            return;
        }

        _mayHaveDecimalCommas = _mayHaveDecimalCommas && WithDecimalComma().IsMatch(line.Text);
        _mayHaveThousands = _mayHaveThousands && WithThousands().IsMatch(line.Text);
        if ((_mayHaveDecimalCommas || _mayHaveThousands) && line.Text.IndexOf(',') is >= 0 and int comma)
        {
            _firstWithComma ??= line;
            _hasPaddedPart |= PaddedPart().IsMatch(line.Text);
            _hasNegativeZero |= line.Text is ['-' or '\u2212', '0', ',', ..];
            _longest = (Math.Max(_longest.Whole, comma), Math.Max(_longest.Fraction, line.Text.Length - comma));
        }
    }

    /// <summary>The separators to try, the likeliest first.</summary>
    public IEnumerable<(char Separator, Guess Guess)> Offer(string row, string otherRow, string heading, ReadOptions options)
    {
        // Beside a single column, only a row with a note shows the separator.
        if (IsOneValue(row.TrimEnd(';', '\t')) && (_beforeNote ?? BeforeNote(heading)) is { } shown)
        {
            return [(shown, Plain)];
        }

        char found = Find(row) ?? Find(otherRow) ?? (options.AllowsGaps && row.Contains('\t') ? '\t' : ',');
        if (!(_mayHaveDecimalCommas || _mayHaveThousands) || _firstWithComma is not { } example)
        {
            // Tabs mark empty cells, unless their number varies as when they align the columns.
            bool isAligned = found == '\t' && _hasRunOfTabs && _hasUnevenTabs && !options.AllowsGaps;
            return [(isAligned ? Cells.Spaces : found, Plain)];
        }

        bool? said = _mayHaveThousands && !_mayHaveDecimalCommas ? null : options.DecimalMark is { } mark ? mark == ',' : null;
        if (said ?? IsSurelyOneColumn)
        {
            return [(OneColumn, Plain)];
        }

        // A matrix of one column is of no use, and one line with one comma is far more likely two values than one.
        bool namesSeveral = heading.Contains(',') && Cells.Split(heading, found).Count() == Cells.Split(example.Text, found).Count();
        bool isOneLikely = said is null && !namesSeveral && options.Role != Role.Matrix && _rows > 1;
        string place = $"{InputException.Quote(example.Text)} on line {example.Number}";
        return
        [
            (found, new($"{place} is several numbers", "add a first line 'sep=,'", IsLikely: true)),
            (OneColumn, new("it is one number with a comma in it", "add a first line 'sep=;'", isOneLikely)),
        ];
    }

    private static bool IsOneValue(ReadOnlySpan<char> text) => NumberText.IsNumber(text) || NumberText.IsGap(text);

    private static char? BeforeNote(string line) =>
        line.AsSpan().IndexOfAny(';', '\t') is >= 0 and int place && line.AsSpan(place) is [_, char next, ..]
            && (char.IsLetter(next) || next == '"') && IsOneValue(line.AsSpan(0, place))
            ? line[place]
            : null;

    private static char? Find(string line)
    {
        // The spaces in a row of nothing but a date separate nothing.
        if (line is [.., ';' or '\t'] && !line.Contains(',') && Words.KindOf(line) == CellKind.Stamp)
        {
            return line[^1];
        }

        string bare = Quoted().Replace(line, "0").Trim(';', '\t', '|', ' ');
        foreach (char separator in ";|")
        {
            if (bare.Contains(separator) || (separator == ';' && line.StartsWith(';')))
            {
                return separator;
            }
        }

        // Commas beside spaces or points separate; commas inside numbers that spaces or tabs separate are decimal.
        bool isTabbed = bare.Contains('\t') && !PaddedComma().IsMatch(bare);
        if (bare.Contains(',') && !isTabbed && !SpacedDecimalCommas().IsMatch(bare))
        {
            return ',';
        }

        if (bare.Contains('\t') && !SpacedNumbers().IsMatch(bare))
        {
            return '\t';
        }

        return bare.Contains(' ') ? Cells.Spaces : line.Contains(';') ? ';' : line.StartsWith('\t') ? '\t' : null;
    }

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@",\s|\s,")]
    private static partial Regex PaddedComma();

    /// <summary>Spaces between numbers, unless they join a date to its time.</summary>
    [GeneratedRegex(@"[\d.] +(?!\d\d?:)[-+.\d]")]
    private static partial Regex SpacedNumbers();

    [GeneratedRegex(@"^([\p{L}=:][^\s,]* +)*(?>([-+\u2212]?\d+(\.\d{3})*(,\d+)?([eE][-+]?\d+)?|-+|NaN|nan|NA)( +|$)){2,}$")]
    private static partial Regex SpacedDecimalCommas();

    [GeneratedRegex(@"^[-+\u2212]?([0-9]+|[1-9][0-9]{0,2}([.'’\s-[\t]][0-9]{3})+)(,[0-9]+)?([eE][-+]?[0-9]+)?[;\t]*$")]
    private static partial Regex WithDecimalComma();

    [GeneratedRegex(@"^[-+\u2212]?([0-9]{1,3}|[1-9][0-9]{0,2}(,[0-9]{3})+)(\.[0-9]+)?$")]
    private static partial Regex WithThousands();

    [GeneratedRegex(@",0[0-9]")]
    private static partial Regex PaddedPart();
}
