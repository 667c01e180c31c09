using System.Globalization;
using System.Text.RegularExpressions;

namespace HpSparse.Formats.Text;

/// <summary>The ways a number is spelled, and the reasons a cell is not one.</summary>
internal static partial class NumberText
{
    /// <summary>Stands for a workbook's formula that has no stored result.</summary>
    public const string Uncalculated = "#UNCALCULATED!";

    private const int Longest = 512;

    /// <summary>Parses a finite number with a decimal point or comma. The machine's locale plays no part.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        (TryParsePlain(text, out value) || TryParseRespelled(text, out value)) && double.IsFinite(value);

    /// <summary>Parses a finite complex number as NumPy, MATLAB, R, Julia and spreadsheets write it: (1+2j), (1+-2j), 1+2i, 2im.</summary>
    public static bool TryParseComplex(ReadOnlySpan<char> text, out double real, out double imaginary)
    {
        real = imaginary = 0;
        text = text is ['(', .. var inner, ')'] ? inner.Trim() : text;
        int unit = text switch
        {
            [.., 'i', 'm'] => 2,
            [.., 'i' or 'j' or 'I' or 'J'] => 1,
            _ => 0,
        };
        if (unit == 0 || !text.ContainsAnyInRange('0', '9'))
        {
            return false;
        }

        text = text[..^unit];
        int sign = text.Length - 1;
        while (sign > 0 && !(text[sign] is '+' or '-' or '\u2212' && text[sign - 1] is not ('e' or 'E' or '+')))
        {
            sign--;
        }

        // A spreadsheet leaves out a factor of 1.
        ReadOnlySpan<char> second = text[sign..] is ['+', '-', ..] ? text[(sign + 1)..] : text[sign..];
        second = second is "+" ? "1" : second is "-" ? "-1" : second;
        return (sign == 0 || TryParse(text[..sign], out real)) && TryParse(second, out imaginary);
    }

    public static bool IsNumber(ReadOnlySpan<char> text) => TryParse(text, out _) || TryParseComplex(text, out _, out _);

    /// <summary>Closes up the spaces in 1 + 2i, which would otherwise pass for separators.</summary>
    public static string JoinParts(string line) => line.AsSpan().ContainsAny('i', 'j') ? SpacedParts().Replace(line, "$1") : line;

    /// <summary>Whether this stands where a number should, as NaN, a dash or a spreadsheet's error does.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text) => IsDash(text) || MissingValue().IsMatch(text);

    /// <summary>Whether this marks a gap. An infinity or a formula without its result is a fault, and no gap.</summary>
    public static bool IsGap(ReadOnlySpan<char> text) => text.IsEmpty || (IsMissing(text)
        && text is not Uncalculated && !text.Contains("inf", StringComparison.OrdinalIgnoreCase) && !text.Contains('∞'));

    /// <summary>Whether <paramref name="text"/> is a dash, or several.</summary>
    public static bool IsDash(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExcept("-\u2013\u2014\u2212");

    /// <summary>The error for a cell that did not parse.</summary>
    public static InputException Explain(ReadOnlySpan<char> text, long line, int column)
    {
        string cell = InputException.Quote(text);
        string cause = text switch
        {
            [] => "the cell is empty. Fill it in, with 0 if that is meant.",
            Uncalculated => "the formula has no stored result. Open the workbook in a spreadsheet, and save it again.",
            _ when IsMissing(text) => $"{cell} is not a finite number. Replace it, or remove that measurement.",
            _ when TryParsePlain(text, out _) => $"{cell} is too large for double precision.",
            _ when Grouped().IsMatch(text) => $"{cell} has thousands separators in odd places. Save the numbers without them.",
            _ => $"{cell} is not a number. Correct it, or start the line with # if it holds no data.",
        };
        return new($"line {line}, column {column}: {cause}") { IsGap = IsGap(text) };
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

    [GeneratedRegex(
        @"^([-+]?(nan|inf|infinity|∞)|\(?(?=.*(nan|inf))([-+\d.e]|nan|inf)+\*?(j|im?)\)?"
        + @"|[-+]?(nan\(\w*\)|1\.#(IND|QNAN)0*)|[?.]|n\.a\.|n/?a|<na>|null|none|missing|#N/A|#NV|#\p{L}[\p{L}/0]*[!?]|Err:\d+)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MissingValue();

    [GeneratedRegex(@"(?<=[\d.]) +([-+]) +(?=[\d.,]+([eE][-+]?\d+)?(j|im?)\b)")]
    private static partial Regex SpacedParts();

    [GeneratedRegex(@"^[-+]?\d{1,3}([\s.,'’]\d{2,3})+([.,]\d+)?$")]
    private static partial Regex Grouped();
}
