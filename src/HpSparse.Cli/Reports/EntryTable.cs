using HpSparse.Formats;

namespace HpSparse.Cli.Reports;

/// <summary>The likeliest of the named entries, as a table for people.</summary>
internal static class EntryTable
{
    private const int MostRows = 20;

    /// <summary>An entry at zero is listed from this probability on, since it may share an effect with a column like its own.</summary>
    private const double LeastProbability = 0.05;

    public static IEnumerable<string> Lines(NamedEntry[] entries)
    {
        NamedEntry[] shown = Leading(entries), rest = [.. entries.Except(shown)];
        string[] heading = entries[0].Probability is null ? ["Column", "Value"] : ["Column", "Value", "Deviation", "Probability"];
        IEnumerable<string> table = shown is [] ? [] : Align([heading, .. shown.Select(entry => Cells(entry)[..heading.Length])]);
        return rest is [] ? table : table.Append($"{Plural.Of(rest.Length, shown is [] ? "column" : "more column")} {Bound(rest)}");
    }

    /// <summary>The likeliest first. Among those that print as equally likely, and without probabilities, the largest effect.</summary>
    private static NamedEntry[] Leading(NamedEntry[] entries) =>
    [
        .. entries.Where(entry => entry.Value != 0 || entry.Probability >= LeastProbability)
            .OrderByDescending(entry => Math.Round(entry.Probability ?? 1, 2))
            .ThenByDescending(entry => entry.Effect)
            .Take(MostRows),
    ];

    private static string Bound(NamedEntry[] rest) =>
        rest.Max(entry => entry.Probability) is { } most
            ? $"with a probability of at most {Math.Ceiling(100 * most) / 100:F2}; --json lists all"
            : Array.TrueForAll(rest, entry => entry.Value == 0) ? "at zero" : "with less effect; --json lists all";

    private static string[] Cells(NamedEntry entry)
    {
        char sign = entry.Value.Imaginary < 0 ? '-' : '+';
        string imaginary = entry.IsComplex ? $"{sign}{Rounded(Math.Abs(entry.Value.Imaginary), 4)}j" : "";
        return
        [
            InputException.Printable(entry.Column.Name),
            Rounded(entry.Value.Real, 4) + imaginary,
            entry.Deviation is { } deviation and < double.PositiveInfinity ? Rounded(deviation, 2) : "unknown",
            $"{entry.Probability:F2}",
        ];
    }

    /// <summary>Read back and printed again, since the format alone would make 1.2E+02 of 120.</summary>
    private static string Rounded(double value, int digits) => $"{double.Parse(value.ToString($"G{digits}", null), null)}";

    /// <summary>Names to the left, and numbers to the right.</summary>
    private static IEnumerable<string> Align(string[][] rows)
    {
        int[] widths = [.. rows[0].Select((_, place) => rows.Max(row => row[place].Length))];
        return rows.Select(row =>
            string.Join("  ", row.Select((cell, place) => place == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[place]))));
    }
}
