using System.Text.RegularExpressions;

namespace HpSparse.Cli.Formats.Text;

/// <summary>A first pass over a table: where its numbers start, how many rows there are, and what separates the cells.</summary>
internal sealed partial class TableSurvey
{
    private const int MostHeadings = 1000;

    private char? _declaredSeparator;
    private bool _mayBeOneColumn = true;
    private bool _hasLoneNumber;
    private bool _hasOddInteger;
    private Line? _firstWithComma;

    public TableSurvey(Stream stream, Role role)
    {
        foreach (Line line in TableLines.Read(stream))
        {
            if (RowCount == 0 && Headings.Count < MostHeadings && TakeAsHeading(line))
            {
                continue;
            }

            if (FirstRows.Count < 2)
            {
                FirstRows.Add(line);
            }

            RowCount++;
            WeighDecimalCommas(line);
        }

        if (RowCount == 0)
        {
            throw new InputException(Headings.Count == 0
                ? "the file is empty."
                : $"no line holds only numbers; line {Headings[^1].Number} is {InputException.Quote(Headings[^1].Text)}. Remove any column of text.");
        }

        Separator = _declaredSeparator ?? (IsOneColumnWithCommas(role) ? ';' : FindSeparator(FirstRows[^1].Text) ?? FindSeparator(FirstRows[0].Text) ?? ',');
    }

    /// <summary>The lines of text above the numbers: titles, then perhaps the names of the columns.</summary>
    public List<Line> Headings { get; } = [];

    /// <summary>The first two lines below the headings.</summary>
    public List<Line> FirstRows { get; } = [];

    public long RowCount { get; }

    public char Separator { get; }

    private static char? FindSeparator(string line)
    {
        string bare = Quoted().Replace(line, "0").Trim(';', '\t', '|', ' ');
        foreach (char separator in ";|")
        {
            if (bare.Contains(separator))
            {
                return separator;
            }
        }

        // Commas beside spaces or points separate; commas inside numbers that spaces or tabs separate are decimal.
        if (bare.Contains(',') && (bare.Contains('.') || PaddedComma().IsMatch(bare) || !bare.AsSpan().ContainsAny(' ', '\t')))
        {
            return ',';
        }

        // Tabs mark empty cells, which runs of spaces cannot.
        if (bare.Contains('\t') && !SpacedNumbers().IsMatch(bare))
        {
            return '\t';
        }

        return bare.Contains(' ') ? Cells.Spaces : line.Contains(';') ? ';' : null;
    }

    private bool TakeAsHeading(Line line)
    {
        if (Declaration().Match(line.Text) is { Success: true } declaration)
        {
            _declaredSeparator = declaration.Groups[1].Value[0];
            return true;
        }

        // Under a header whose corner is empty, each row starts with its label, which may be a word.
        ReadOnlySpan<char> text = line.Text;
        if (Headings.Count > 0 && EmptyCorner().Match(Headings[^1].Text) is { Success: true } corner)
        {
            text = text[(text.IndexOf(corner.Groups[1].ValueSpan) + 1)..];
        }

        bool isHeading = (NumberedColumns().IsMatch(line.Text) && CountsFromZero(line.Text)) || Rule().IsMatch(text) || HasWord(text);
        if (isHeading)
        {
            Headings.Add(line);
        }

        return isHeading;
    }

    private static bool CountsFromZero(string line) => TableLayout.CountsFromZero(Cells.Split(line, line[0]).Skip(1));

    private static bool HasWord(ReadOnlySpan<char> text)
    {
        foreach (ValueMatch match in Word().EnumerateMatches(text))
        {
            ReadOnlySpan<char> word = text.Slice(match.Index, match.Length);
            if (!NumberText.IsMissing(word) && !NumberText.TryParse(word, out _))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Gathers the evidence on whether lines such as "1,5" are one number or two.</summary>
    private void WeighDecimalCommas(Line line)
    {
        _mayBeOneColumn = _mayBeOneColumn && CommaDecimal().IsMatch(line.Text);
        if (_mayBeOneColumn)
        {
            _hasLoneNumber |= !line.Text.Contains(',');
            _hasOddInteger |= OddInteger().IsMatch(line.Text);
            _firstWithComma ??= line.Text.Contains(',') ? line : null;
        }
    }

    private bool IsOneColumnWithCommas(Role role)
    {
        if (!_mayBeOneColumn || _firstWithComma is not { } example)
        {
            return false;
        }

        // A matrix of one column is of no use, and one line with one comma is far more likely two values than one.
        bool namesTwoColumns = Headings.Count > 0 && Cells.Split(Headings[^1].Text, ',').Count() == 2;
        if (_hasOddInteger || namesTwoColumns || role == Role.Matrix || RowCount == 1)
        {
            return _hasOddInteger;
        }

        return _hasLoneNumber ? true : throw new InputException(
            $"line {example.Number}: {InputException.Quote(example.Text)} may be one number with a decimal comma, or two. "
            + "Add a first line 'sep=;' for one column, or 'sep=,' for two.");
    }

    [GeneratedRegex("""^"?sep=([,;|\t])["\t,;]*$""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Declaration();

    [GeneratedRegex("""^(?:"")?([,;\t])[^,;\t]""")]
    private static partial Regex EmptyCorner();

    /// <summary>How pandas starts a frame whose columns have no names.</summary>
    [GeneratedRegex(@"^[,;\t]""?0""?($|[,;\t])")]
    private static partial Regex NumberedColumns();

    [GeneratedRegex(@"^(?=.*[-=*_]{3})[-=*_+|,;\s]+$")]
    private static partial Regex Rule();

    /// <summary>A run of text that starts with a letter, perhaps after a bracket, and not as the tail of a number.</summary>
    [GeneratedRegex("""(?<![^\s,;|"])['(\[]?[\p{L}\uFFFD°][^\s,;|"]*""")]
    private static partial Regex Word();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@",\s|\s,")]
    private static partial Regex PaddedComma();

    [GeneratedRegex(@"[\d.] +[-+.\d]")]
    private static partial Regex SpacedNumbers();

    [GeneratedRegex(@"^[-+\u2212]?[0-9]+(,[0-9]+)?([eE][-+]?[0-9]+)?[;\t]*$")]
    private static partial Regex CommaDecimal();

    /// <summary>Nobody writes an integer as 05 or −0, so such a part belongs to a decimal.</summary>
    [GeneratedRegex(@",0[0-9]|^[-\u2212]0,")]
    private static partial Regex OddInteger();
}
