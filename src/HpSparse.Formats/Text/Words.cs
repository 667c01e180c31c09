using System.Text.RegularExpressions;

namespace HpSparse.Formats.Text;

/// <summary>What the cells of a table that are no numbers may be.</summary>
internal static partial class Words
{
    /// <summary>Whether a line has text that neither is a number nor stands for one, or is a row of dates as a header may be.</summary>
    public static bool AreIn(string line)
    {
        foreach (ValueMatch match in Word().EnumerateMatches(line))
        {
            ReadOnlySpan<char> word = line.AsSpan(match.Index, match.Length);
            if (!NumberText.IsMissing(word) && !NumberText.TryParse(word, out _))
            {
                return true;
            }
        }

        return Rule().IsMatch(line) || Dates().IsMatch(line);
    }

    public static CellKind KindOf(string cell) => NumberText.IsNumber(cell) ? CellKind.Number : KindOfText(cell);

    /// <summary>That of a cell that is no number. A number with a unit or a sign of currency is no word.</summary>
    public static CellKind KindOfText(ReadOnlySpan<char> cell) =>
        cell.IsEmpty ? CellKind.Empty
        : Stamp().IsMatch(cell) ? CellKind.Stamp
        : NumberText.IsMissing(cell) ? CellKind.Missing
        : LabelStart().IsMatch(cell) && !IsPrefixedNumber(cell) ? CellKind.Word
        : CellKind.Other;

    /// <summary>Whether a line holds only dashes, as the units of columns that have none do.</summary>
    public static bool AreDashes(string line) => Dashes().IsMatch(line);

    public static bool IsTotal(ReadOnlySpan<char> label) => TotalName().IsMatch(label);

    public static bool IsRemark(string name) => RemarkName().IsMatch(name);

    public static bool IsPrefixedNumber(ReadOnlySpan<char> text) => PrefixedNumber().IsMatch(text);

    public static bool IsTime(string name) => TimeName().IsMatch(name);

    public static bool IsIndex(string name) => IndexName().IsMatch(name);

    /// <summary>What pandas and readr call a column of labels that was saved before.</summary>
    public static bool IsFormerIndex(string name) => FormerIndex().IsMatch(name);

    /// <summary>Whether two names differ only in their numbers, as those of like columns do.</summary>
    public static bool AreSiblings(string one, string other) => Digits().Replace(one, "") == Digits().Replace(other, "");

    /// <summary>A run of text that starts with a letter, perhaps after a bracket, and not as the tail of a number.</summary>
    [GeneratedRegex("""(?<![^\s,;|"])['(\[]?[\p{L}\uFFFD°][^\s,;|"]*""")]
    private static partial Regex Word();

    [GeneratedRegex(@"^(?=.*[-=*_]{3})[-=*_+|,;\s]+$")]
    private static partial Regex Rule();

    [GeneratedRegex("""^[",;\t]*(\d{4}-\d\d-\d\d[",;\t]*){2,}$""")]
    private static partial Regex Dates();

    [GeneratedRegex(@"^['(\[]?[\p{L}\uFFFD°=:]")]
    private static partial Regex LabelStart();

    [GeneratedRegex(
        @"^['\[]*(\d{1,4}[-/]\d\d?[-/]\d{1,4}|\d\d?\.\d\d?\.\d{2,4}\b|\d{4}-\d\d$|\d\d?[- ]\p{L}{3}[- ]\d\d|\d+ days|\d+:\d\d)")]
    private static partial Regex Stamp();

    [GeneratedRegex(@"^\p{L}+ ?[-+]?\d+\.\d+$")]
    private static partial Regex PrefixedNumber();

    /// <summary>A word for time or one of its units, perhaps followed by a unit.</summary>
    [GeneratedRegex(
        @"^[(\[]?((elapsed|relative|unix)[ _]?)?(time([ _]?stamp)?|date([ _]?time)?|elapsed|epoch|t|zeit|temps|tiempo|tempo|x-axis"
        + @"|[mµμun]?s|m?sec|(milli|micro)?seconds?)[)\]]?(\s*[(\[].*|[\s_/]+(in )?([mµμun]?s|m?sec|seconds?|min|h|utc))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TimeName();

    [GeneratedRegex(
        @"^(index|idx|id|no\.?|nr\.?|#|row|samples?|sequence|frame|level_0)"
        + @"(\s*[(\[].*|[\s_]*(#|no\.?|nr\.?|num(ber)?|id|index|interval))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex IndexName();

    [GeneratedRegex(@"^(Unnamed: 0(\.\d+)*|\.\.\.1)$")]
    private static partial Regex FormerIndex();

    [GeneratedRegex("""^[",;|\s]*(?>[(\[']?[-\u2013\u2014\u2212]+[)\]']?[",;|\s]*)+$""")]
    private static partial Regex Dashes();

    [GeneratedRegex(
        @"^((grand|sub)[- ]?)?(totals?|sum|summe|gesamt|average|mean):?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TotalName();

    [GeneratedRegex("^(note|comment|remark)s?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex RemarkName();

    [GeneratedRegex(@"\d+")]
    private static partial Regex Digits();
}
