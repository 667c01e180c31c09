using System.Text.RegularExpressions;

namespace HpSparse.Formats.Text;

/// <summary>A first pass over a table: what stands above its rows, how many there are, and what may separate their cells.</summary>
internal sealed partial class TableSurvey
{
    /// <summary>Beyond so many lines or letters with words, the words are taken to be in the rows.</summary>
    private const int MostHeadings = 1000, MostLetters = 1 << 22;

    private readonly Separators _separators = new();
    private readonly char? _declared;
    private Line? _firstRow;
    private Line? _secondRow;

    public TableSurvey(Stream stream, char? separator)
    {
        _declared = separator;
        long letters = 0;
        foreach (Line line in TableLines.Read(stream))
        {
            if (line.Kind == LineKind.Comment && RowCount == 0 && Comments.Count < MostHeadings)
            {
                Comments.Add(line);
            }

            if (line.Kind != LineKind.Content)
            {
                continue;
            }

            bool mayBeHeading = RowCount == 0 && Headings.Count < MostHeadings && (letters < MostLetters || Headings.Count < 2);
            if (mayBeHeading && line.Text.Length < 64 && Declaration().Match(line.Text) is { Success: true } declaration)
            {
                _declared = declaration.Groups[1].Value[0];
            }
            else if (mayBeHeading && (Words.AreIn(line.Text) || MayBeUnits(line)))
            {
                Headings.Add(line);
                letters += line.Text.Length;
            }
            else
            {
                AddRow(line);
            }
        }

        Sample = _firstRow ?? (Headings is [.., Line last] ? last : throw new InputException("the file is empty."));
    }

    /// <summary>The leading lines that hold words: titles, settings, the names of the columns, and perhaps rows with labels.</summary>
    public List<Line> Headings { get; } = [];

    /// <summary>Those above the rows.</summary>
    public List<Line> Comments { get; } = [];

    /// <summary>The lines below the headings.</summary>
    public long RowCount { get; private set; }

    /// <summary>A line that shows what a row looks like.</summary>
    public Line Sample { get; }

    public IEnumerable<(char Separator, Guess Guess)> SeparatorsFor(ReadOptions options) => _declared is { } declared
        ? [(declared, Separators.Plain)]
        : _separators.Offer((_secondRow ?? Sample).Text, Sample.Text, Headings is [.., Line last] ? last.Text : "", options);

    [GeneratedRegex("""^"?sep=([,;|\t])["\t,;]*$""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Declaration();

    private bool MayBeUnits(Line line) => Headings is [.., Line last] && Words.AreDashes(line.Text) && !Words.AreDashes(last.Text);

    private void AddRow(Line line)
    {
        _secondRow ??= _firstRow is null ? null : line;
        _firstRow ??= line;
        RowCount++;
        _separators.See(line);
    }
}
