using System.Text.RegularExpressions;

// Samples write to the console.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace HpSparse.Docs.Tests;

/// <summary>The Markdown pages of the clone that these tests were built in.</summary>
internal static class Manual
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static IEnumerable<string> Pages => Directory.GetFiles(Path.Join(Root, "docs"), "*.md", SearchOption.AllDirectories)
        .Select(page => Path.GetRelativePath(Root, page))
        .Concat(["README.md", "CHANGELOG.md", "src/HpSparse/README.md", "src/HpSparse.Cli/README.md", "src/HpSparse.Server/README.md"])
        .Order(StringComparer.Ordinal);

    public static string Text(string page) => File.ReadAllText(Path.Join(Root, page)).ReplaceLineEndings("\n");

    /// <summary>The C# of fenced blocks and of the README's table, each behind what the comment above it takes for granted.</summary>
    public static string[] Samples(string page) =>
    [
        .. from Match block in Regex.Matches(Text(page), @"(?:<!-- given: (.*) -->\n)?```csharp\n([^`]*)```")
           select block.Groups[1].Value + block.Groups[2].Value,
        .. from cells in Starts(page)
           select Regex.Match(Text(page), @"<!-- given: (.*) -->\n\|").Groups[1].Value + cells[3].Replace("`", ""),
    ];

    /// <summary>The lines of shell blocks and the commands of that table.</summary>
    public static string[] Commands(string page) =>
    [
        .. from Match block in Regex.Matches(Text(page), "```sh\n([^`]*)```")
           from line in block.Groups[1].Value.Split('\n')
           where line is not ("" or ['#', ..])
           select line,
        .. Starts(page).Select(cells => cells[2].Trim(' ', '`')),
    ];

    private static IEnumerable<string[]> Starts(string page) =>
        page == "README.md"
            ? Text(page).Split('\n').Where(line => Regex.IsMatch(line, @"\| `hpsparse[ -]")).Select(line => line.Split('|'))
            : [];

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Join(folder.FullName, "HpSparse.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
