using System.Buffers;
using System.Text.RegularExpressions;

namespace HpSparse.Cli.Formats.Text;

/// <summary>A line of a table, and its number in the file.</summary>
internal readonly record struct Line(string Text, long Number);

/// <summary>The lines of a table that hold something: neither blank rows nor comments.</summary>
internal static partial class TableLines
{
    private static readonly SearchValues<char> Blank = SearchValues.Create(",;|\"\t \u00A0");

    /// <summary>Reads from the start of the file, and tells <paramref name="skip"/> the number of each line left out.</summary>
    public static IEnumerable<Line> Read(Stream stream, Action<long>? skip = null)
    {
        using var lines = new TextLines(stream);
        string previous = "";
        while (lines.Next() is { } line)
        {
            // This is how pandas and Python write a missing value in a single column, and also the gap under a title.
            if (line == "\"\"" && NumberText.IsNumber(previous.Trim('"')))
            {
                throw NumberText.Explain("", lines.Number, 1);
            }

            string text = NumberText.JoinParts(WithoutComment(line));
            if (text.AsSpan().ContainsAnyExcept(Blank))
            {
                previous = text;
                yield return new(text, lines.Number);
            }
            else
            {
                skip?.Invoke(lines.Number);
            }
        }
    }

    private static string WithoutComment(string line)
    {
        if (line.AsSpan().TrimStart("\t\"") is ['#' or '%', ..] or ['/', '/', ..])
        {
            // A row that starts with a spreadsheet's #N/A or #DIV/0! is a faulty row, not a comment.
            return NumberText.IsMissing(FirstWord().Match(line).ValueSpan) ? line : "";
        }

        int remark = line.IndexOf('#');
        bool endsInRemark = remark > 0 && char.IsWhiteSpace(line[remark - 1])
            && !NumberText.IsMissing(FirstWord().Match(line, remark).ValueSpan);
        return endsInRemark ? line[..remark].TrimEnd() : line;
    }

    [GeneratedRegex("""[^\s,;|"]+""")]
    private static partial Regex FirstWord();
}
