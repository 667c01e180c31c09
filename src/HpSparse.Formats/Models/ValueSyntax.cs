using System.Globalization;
using System.Text.Json;

namespace HpSparse.Formats.Models;

/// <summary>How the value of an option is written.</summary>
/// <param name="Symbol">What stands for it in the help.</param>
/// <param name="Wanted">Completes "it must be".</param>
/// <param name="TryParse">Gives null for any other text.</param>
internal sealed record ValueSyntax<TValue>(string Symbol, string Wanted, Func<string, TValue?> TryParse)
    where TValue : struct
{
    public TValue Parse(string flag, string text) =>
        TryParse(text) ?? throw new InputException($"{flag} is {InputException.Quote(text)}; it must be {Wanted}.");
}

/// <summary>The kinds of value that options take.</summary>
internal static class ValueSyntax
{
    public static ValueSyntax<ImageShape> Shape => new("HxW", "height x width, such as 480x640", ImageShape.TryParse);

    public static ValueSyntax<double> Fraction => Real("X", "a number above 0 and at most 1", value => value is > 0 and <= 1);

    public static ValueSyntax<double> Positive(string symbol = "X") => Real(symbol, "a number above 0", value => value > 0);

    public static ValueSyntax<double> NotNegative(string symbol = "X") => Real(symbol, "a number, 0 or more", value => value >= 0);

    public static ValueSyntax<int> Whole(string symbol, int least = 1, int most = int.MaxValue) =>
        new(symbol, $"a whole number from {least} to {most}", text =>
            TryParse(text, out double value) && double.IsInteger(value) && value >= least && value <= most ? (int)value : null);

    public static ValueSyntax<TChoice> Choice<TChoice>()
        where TChoice : struct, Enum
    {
        Dictionary<string, TChoice> choices = Enum.GetValues<TChoice>().ToDictionary(NameOf, StringComparer.OrdinalIgnoreCase);
        return new(string.Join('|', choices.Keys), $"one of {string.Join(", ", choices.Keys)}", text =>
            choices.TryGetValue(text, out TChoice choice) ? choice : null);
    }

    /// <summary>How a choice is spelled.</summary>
    public static string NameOf<TChoice>(TChoice choice)
        where TChoice : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    private static ValueSyntax<double> Real(string symbol, string wanted, Func<double, bool> allows) =>
        new(symbol, wanted, text => TryParse(text, out double value) && allows(value) ? value : null);

    /// <summary>Unlike the default style, this does not read 1,5 as fifteen.</summary>
    private static bool TryParse(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
}
