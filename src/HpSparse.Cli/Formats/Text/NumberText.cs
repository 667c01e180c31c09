using System.Globalization;
using System.Text.RegularExpressions;

namespace HpSparse.Cli.Formats.Text;

/// <summary>The ways a number is spelled, and the reasons a cell is not one.</summary>
internal static partial class NumberText
{
    private const int Longest = 512;

    /// <summary>Parses a finite number with a decimal point or comma. The machine's locale plays no part.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        (TryParsePlain(text, out value) || TryParseRespelled(text, out value)) && double.IsFinite(value);

    /// <summary>Whether <paramref name="text"/> stands where a number should, as NaN or a spreadsheet's error does.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text) => MissingValue().IsMatch(text);

    /// <summary>The error for a cell that did not parse.</summary>
    public static InputException Explain(ReadOnlySpan<char> text, long line, int column)
    {
        string cell = InputException.Quote(text);
        string cause = text switch
        {
            [] => "the cell is empty. Fill it in, with 0 if that is meant.",
            _ when IsMissing(text) => $"{cell} is not a finite number. Replace it, or remove that measurement.",
            _ when TryParsePlain(text, out _) => $"{cell} is too large for double precision.",
            _ when Complex().IsMatch(text) => $"{cell} is complex. {DataFile.ComplexAdvice}",
            _ when Grouped().IsMatch(text) => $"{cell} has thousands separators. Save the numbers without them.",
            _ => $"{cell} is not a number. Correct it, or start the line with # if it holds no data.",
        };
        return new($"line {line}, column {column}: {cause}");
    }

    private static bool TryParsePlain(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    /// <summary>Decimal commas, a typeset minus, Fortran's D exponent, East Asian wide digits and booleans.</summary>
    private static bool TryParseRespelled(ReadOnlySpan<char> text, out double value)
    {
        if (bool.TryParse(text, out bool truth) || text.Length > Longest)
        {
            value = truth ? 1 : 0;
            return text.Length <= Longest;
        }

        Span<char> plain = stackalloc char[text.Length];
        for (int index = 0; index < text.Length; index++)
        {
            plain[index] = text[index] switch
            {
                ',' => '.',
                '\u2212' or '\u2013' => '-',
                'D' or 'd' => 'e',
                >= '\uFF0B' and <= '\uFF19' and char wide => (char)(wide - '\uFF10' + '0'),
                char other => other,
            };
        }

        return TryParsePlain(plain, out value);
    }

    [GeneratedRegex(@"^([-+]?(nan|inf|infinity|∞)|n/?a|<na>|null|none|missing|#N/A|#NV|#\p{L}[\p{L}/0]*[!?]|Err:\d+)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MissingValue();

    [GeneratedRegex(@"^\(?[-+]?\.?\d[-+\d.,eE ]*([ij]|im)\)?$")]
    private static partial Regex Complex();

    [GeneratedRegex(@"^[-+]?\d{1,3}([\s.,'’]\d{2,3})+([.,]\d+)?$")]
    private static partial Regex Grouped();
}
