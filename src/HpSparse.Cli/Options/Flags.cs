using System.CommandLine;
using System.CommandLine.Parsing;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Options;

/// <summary>Makes options whose values are checked as they are parsed. Each is null when it is not given.</summary>
internal static class Flags
{
    public static Option<string?> File(string name, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = "FILE" };

    public static Option<double?> NotNegative(string name, string description, string symbol = "X") =>
        Of(name, description, ValueSyntax.NotNegative(symbol));

    public static Option<int?> Whole(string name, string description, string symbol, int least = 1, int most = int.MaxValue) =>
        Of(name, description, ValueSyntax.Whole(symbol, least, most));

    public static Option<TChoice?> Choice<TChoice>(string name, string description)
        where TChoice : struct, Enum => Of(name, description, ValueSyntax.Choice<TChoice>());

    public static Option<TValue?> Of<TValue>(string name, string description, ValueSyntax<TValue> syntax)
        where TValue : struct => Of<TValue?>(name, description, syntax.Symbol, text => syntax.Parse(name, text));

    /// <summary>An option whose <paramref name="parse"/> throws <see cref="InputException"/> at a bad value.</summary>
    public static Option<TValue?> Of<TValue>(string name, string description, string symbol, Func<string, TValue> parse)
    {
        return new(name) { Description = description, HelpName = symbol, Arity = ArgumentArity.ExactlyOne, CustomParser = Parse };

        TValue? Parse(ArgumentResult result)
        {
            try
            {
                return parse(result.Tokens[0].Value);
            }
            catch (InputException error)
            {
                result.AddError(error.Message);
                return default;
            }
        }
    }

    public static bool IsGiven(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };
}
