namespace HpSparse.Formats.Text;

/// <summary>Splits a line into cells.</summary>
/// <remarks>
/// CSV libraries fit badly here: columns may be aligned with runs of spaces, a stray quote in a comment must not
/// swallow the rows below it, and a long vector saved as one row outgrows their buffers.
/// </remarks>
internal static class Cells
{
    /// <summary>The separator that stands for any run of spaces and tabs.</summary>
    public const char Spaces = ' ';

    /// <summary>
    /// Fills <paramref name="cells"/> with the place of each, less its padding and quotes. Empty cells at the end are dropped.
    /// </summary>
    public static void Split(ReadOnlySpan<char> line, char separator, List<Range> cells)
    {
        // MATLAB's syntax ends a row with a semicolon, whatever separates its cells.
        line = line.TrimEnd(';');
        cells.Clear();
        for (int start = 0; start < line.Length;)
        {
            int end = FindEnd(line, start, separator);
            if (end > start || separator != Spaces)
            {
                cells.Add(Trim(line, start, end));
            }

            start = end + 1;
        }

        while (cells.Count > 0 && line[cells[^1]].IsEmpty)
        {
            cells.RemoveAt(cells.Count - 1);
        }
    }

    /// <summary>The cells' text, made only as it is asked for, since a row may hold millions.</summary>
    public static IEnumerable<string> Split(string line, char separator)
    {
        var cells = new List<Range>();
        Split(line, separator, cells);
        return cells.Select(cell => line[cell]);
    }

    /// <summary>How many cells a line has, with the empty ones at its end.</summary>
    public static int Fields(string line, char separator)
    {
        int count = 0;
        for (int start = 0, end; start <= line.Length; start = end + 1)
        {
            end = FindEnd(line, start, separator);
            count += end > start || separator != Spaces ? 1 : 0;
        }

        return count;
    }

    private static int FindEnd(ReadOnlySpan<char> line, int start, char separator)
    {
        char twin = separator == Spaces ? '\t' : separator;
        bool isQuoted = false;
        for (int position = start; ; position++)
        {
            int distance = line[position..].IndexOfAny(separator, twin, '"');
            if (distance < 0)
            {
                return line.Length;
            }

            position += distance;
            if (line[position] == '"')
            {
                isQuoted = !isQuoted;
            }
            else if (!isQuoted)
            {
                return position;
            }
        }
    }

    private static Range Trim(ReadOnlySpan<char> line, int start, int end)
    {
        while (start < end && IsWrapping(line[start]))
        {
            start++;
        }

        while (end > start && IsWrapping(line[end - 1]))
        {
            end--;
        }

        return start..end;
    }

    private static bool IsWrapping(char letter) => letter is '"' or '\u200B' || char.IsWhiteSpace(letter);
}
