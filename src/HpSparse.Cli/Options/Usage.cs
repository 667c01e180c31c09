using System.CommandLine;
using System.CommandLine.Parsing;
using Fastenshtein;
using HpSparse.Formats;

namespace HpSparse.Cli.Options;

/// <summary>Finds what is wrong with a command line, and what may have been meant.</summary>
internal static class Usage
{
    /// <summary>The cause, or null if there is none. The parser would take a mistyped option for a file, and blame the next word.</summary>
    public static string? FaultOf(string[] arguments, ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;

        // -oFILE is allowed, but every output has an extension.
        string? stray = Array.Find(arguments, word => word is ['-', 'o', _, ..] && !word.Contains('.'))
            ?? Unknown(parsed)
            ?? (parsed.UnmatchedTokens is [string first, ..] ? first : null);
        if (parsed.Errors.Count == 0 && (stray is null || parsed.Action is not null))
        {
            return null;
        }

        string help = command.Parents.FirstOrDefault() is { } tool ? $"{tool.Name} {command.Name} --help" : $"{command.Name} --help";
        string cause = stray is null
            ? parsed.Errors[0].Message
            : $"{InputException.Quote(stray)} is not understood.{Suggest(stray, command)}";
        return $"{cause} See '{help}'.";
    }

    /// <summary>The nearest name, if the word is its start or differs from it in under half of its letters.</summary>
    public static string? Nearest(string word, IEnumerable<string> names)
    {
        word = Bare(word);
        return names.MinBy(Distance) is { } nearest && 2 * Distance(nearest) < word.Length ? nearest : null;

        int Distance(string name) =>
            word.Length > 2 && Bare(name).StartsWith(word, StringComparison.Ordinal) ? 0 : Levenshtein.Distance(word, Bare(name));
    }

    private static string? Unknown(ParseResult parsed)
    {
        foreach (Token token in parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash))
        {
            bool isPositional = parsed.CommandResult.Tokens.Contains(token);
            if (isPositional && token.Value is ['-', _, ..] && !Array.Exists(DataFile.PathsOf(token.Value), File.Exists))
            {
                return token.Value;
            }
        }

        return null;
    }

    private static string Suggest(string word, Command command)
    {
        IEnumerable<string> names = command.Children.Where(child => child is not Argument).Select(child => child.Name);
        return Nearest(word.Split('=')[0], names) is { } nearest ? $" Did you mean {nearest}?" : "";
    }

    private static string Bare(string name) => name.TrimStart('-').ToLowerInvariant();
}
