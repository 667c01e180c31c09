using System.CommandLine;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Options;

/// <summary><see cref="ModelOptions"/> as flags of a command.</summary>
internal sealed class ModelFlags
{
    public Option[] All { get; } = Array.ConvertAll(ModelOptions.All, FlagFor);

    public ModelDescription Read(ParseResult parsed)
    {
        Dictionary<ModelOption, string> given = [];
        for (int index = 0; index < All.Length; index++)
        {
            string? text = All[index] is Option<bool> toggle
                ? parsed.GetValue(toggle) ? "" : null
                : parsed.GetValue((Option<string?>)All[index]);
            if (text is not null)
            {
                given[ModelOptions.All[index]] = text;
            }
        }

        return ModelOption.Describe(given);
    }

    private static Option FlagFor(ModelOption option)
    {
        string help = option.Scope is { } scope ? $"{option.Help} [{scope}]" : option.Help;
        return option.Symbol is { } symbol
            ? Flags.Of(option.Flag, help, symbol, Checked)
            : new Option<bool>(option.Flag) { Description = help };

        // A bad value is a fault of usage, which the parser reports with the others.
        string Checked(string text)
        {
            _ = option.Apply(new(), text);
            return text;
        }
    }
}
