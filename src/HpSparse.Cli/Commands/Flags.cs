using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.Json;
using HpSparse.Formats;

namespace HpSparse.Cli.Commands;

/// <summary>Makes options whose values are checked as they are parsed. Each is null when it is not given.</summary>
internal static class Flags
{
    public static Option<string?> File(string name, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = "FILE" };

    public static Option<double?> Positive(string name, string description, string symbol = "X") =>
        Real(name, description, symbol, "a number above 0", value => value > 0);

    public static Option<double?> NotNegative(string name, string description, string symbol = "X") =>
        Real(name, description, symbol, "a number, 0 or more", value => value >= 0);

    public static Option<double?> Fraction(string name, string description) =>
        Real(name, description, "X", "a number above 0 and at most 1", value => value is > 0 and <= 1);

    public static Option<int?> Whole(string name, string description, string symbol, int least = 1, int most = int.MaxValue) =>
        Create<int>(name, description, symbol, $"a whole number from {least} to {most}", text =>
            TryParse(text, out double value) && double.IsInteger(value) && value >= least && value <= most ? (int)value : null);

    public static Option<ImageShape?> Shape(string description) =>
        Create("--shape", description, "HxW", "height x width, such as 480x640", ImageShape.TryParse);

    public static Option<TChoice?> Choice<TChoice>(string name, string description)
        where TChoice : struct, Enum
    {
        Dictionary<string, TChoice> choices = Enum.GetValues<TChoice>().ToDictionary(NameOf, StringComparer.OrdinalIgnoreCase);
        return Create<TChoice>(name, description, string.Join('|', choices.Keys), $"one of {string.Join(", ", choices.Keys)}", text =>
            choices.TryGetValue(text, out TChoice choice) ? choice : null);
    }

    /// <summary>How a choice is spelled on the command line.</summary>
    public static string NameOf<TChoice>(TChoice choice)
        where TChoice : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    public static bool IsGiven(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    private static Option<double?> Real(string name, string description, string symbol, string wanted, Func<double, bool> allows) =>
        Create<double>(name, description, symbol, wanted, text => TryParse(text, out double value) && allows(value) ? value : null);

    /// <summary>Unlike the default parser, this does not read 1,5 as fifteen.</summary>
    private static bool TryParse(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    private static Option<TValue?> Create<TValue>(
        string name, string description, string symbol, string wanted, Func<string, TValue?> parse)
        where TValue : struct
    {
        return new(name) { Description = description, HelpName = symbol, Arity = ArgumentArity.ExactlyOne, CustomParser = Parse };

        TValue? Parse(ArgumentResult result)
        {
            string text = result.Tokens[0].Value;
            TValue? value = parse(text);
            if (value is null)
            {
                result.AddError($"{name} is {InputException.Quote(text)}; it must be {wanted}.");
            }

            return value;
        }
    }
}
