using System.Text.Json;

namespace HpSparse.Formats.Models;

/// <summary>One thing that can be said of a model: a flag of <c>hpsparse solve</c>, and a member of the server's PUT.</summary>
/// <param name="Flag">Its name on the command line.</param>
/// <param name="Symbol">What stands for its value in the help; null for a switch.</param>
/// <param name="Help">One sentence.</param>
/// <param name="Apply">Adds it to a description, from the text of its value.</param>
/// <param name="Methods">Those that it applies to; null for all.</param>
internal sealed record ModelOption(
    string Flag, string? Symbol, string Help, Func<ModelDescription, string, ModelDescription> Apply, Method[]? Methods)
{
    public bool IsSwitch => Symbol is null;

    public string? Scope => Methods is null ? null : string.Join(", ", Methods.Select(ValueSyntax.NameOf));

    /// <summary>The flag for a name in camel case, or with dashes.</summary>
    public static string FlagOf(string name) => $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(name.Replace("nonNeg", "nonneg"))}";

    /// <summary>An option that the method would ignore is an error, since the user expects an effect.</summary>
    /// <param name="given">The options with a value, and the switches that are on.</param>
    public static ModelDescription Describe(IReadOnlyDictionary<ModelOption, string> given)
    {
        ModelDescription model = given.Aggregate(new ModelDescription(), (model, pair) => pair.Key.Apply(model, pair.Value));
        Method method = model.Solver.Method;
        return given.Keys.FirstOrDefault(option => option.Methods?.Contains(method) == false) is { } idle
            ? throw new InputException($"{idle.Flag} does not apply to --method {ValueSyntax.NameOf(method)}, only to {idle.Scope}.")
            : model;
    }
}
