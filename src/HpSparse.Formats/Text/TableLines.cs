using System.Buffers;
using System.Text.RegularExpressions;

namespace HpSparse.Formats.Text;

internal enum LineKind
{
    Content,
    Comment,

    /// <summary>Nothing but separators or quotes, as a row of empty cells is.</summary>
    EmptyCells,
    Blank,
}

/// <summary>A line of a table, and its number in the file. A comment's text is without its mark.</summary>
internal readonly record struct Line(string Text, long Number, LineKind Kind = LineKind.Content);

/// <summary>Sorts the lines of a table, and takes remarks off their ends.</summary>
internal static partial class TableLines
{
    private const int MostBreaksInCell = 16;

    private static readonly SearchValues<char> Filler = SearchValues.Create(",;|\"\t \u00A0");

    /// <summary>Reads from the start of the file.</summary>
    public static IEnumerable<Line> Read(Stream stream)
    {
        using var lines = new TextLines(stream);
        Queue<string> ahead = [];
        while ((ahead.TryDequeue(out string? next) ? next : lines.Next()) is { } line)
        {
            long number = lines.Number - ahead.Count;

            // A row that starts with a spreadsheet's #N/A or #DIV/0! is a faulty row, not a comment.
            if (line.AsSpan().TrimStart("\t\"") is ['#' or '%', ..] or ['/', '/', ..] or ['`', '`', '`', ..] && !IsMissingValueAt(line, 0))
            {
                yield return new(line.TrimStart('\t', '#', '%', '/', ' '), number, LineKind.Comment);
                continue;
            }

            string text = NumberText.JoinParts(WithoutRemark(WithRestOfCell(line, lines, ahead)));
            LineKind kind = text.AsSpan().ContainsAnyExcept(Filler) ? LineKind.Content : text == "" ? LineKind.Blank : LineKind.EmptyCells;
            yield return new(text, number, kind);
        }
    }

    /// <summary>A quoted cell may hold line breaks. A quote that no cell closes soon is a stray one, and swallows nothing.</summary>
    private static string WithRestOfCell(string line, TextLines lines, Queue<string> ahead)
    {
        for (string last = line; line.AsSpan().Count('"') % 2 == 1 && OpenCell().IsMatch(last);)
        {
            while (ahead.Count < MostBreaksInCell && lines.Next() is { } next)
            {
                ahead.Enqueue(next);
            }

            int breaks = 1 + ahead.TakeWhile(later => !later.Replace("\"\"", "").Contains('"')).Count();
            if (breaks > ahead.Count || !ClosedCell().IsMatch(last = ahead.ElementAt(breaks - 1)))
            {
                break;
            }

            line = string.Join('\n', [line, .. Enumerable.Range(0, breaks).Select(_ => ahead.Dequeue())]);
        }

        return line;
    }

    /// <summary>A mark that ends a cell, as in "sample #", starts no remark.</summary>
    private static string WithoutRemark(string line)
    {
        int mark = line.IndexOf('#');
        bool endsInRemark = mark > 0 && char.IsWhiteSpace(line[mark - 1])
            && line.AsSpan(mark + 1) is not [',' or ';' or '\t' or '"' or '\'', ..]
            && line.AsSpan(0, mark).Count('"') % 2 == 0
            && !IsMissingValueAt(line, mark);
        return endsInRemark ? line[..mark].TrimEnd() : line;
    }

    private static bool IsMissingValueAt(string line, int start) => NumberText.IsMissing(FirstWord().Match(line, start).ValueSpan);

    [GeneratedRegex("""[^\s,;|"]+""")]
    private static partial Regex FirstWord();

    [GeneratedRegex("""(^|[,;|\s])"[^",;|\t]([^"]|"")*$""")]
    private static partial Regex OpenCell();

    [GeneratedRegex("""^([^"]|"")*"($|[,;|\s])""")]
    private static partial Regex ClosedCell();
}
