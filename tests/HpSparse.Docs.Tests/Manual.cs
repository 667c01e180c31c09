using System.Text.RegularExpressions;

// Samples write to the console, and commands to the current folder.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace HpSparse.Docs.Tests;

/// <summary>The Markdown pages of the clone that these tests were built in.</summary>
internal static class Manual
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static IEnumerable<string> Pages => Directory.GetFiles(Path.Join(Root, "docs"), "*.md", SearchOption.AllDirectories)
        .Select(page => Path.GetRelativePath(Root, page))
        .Concat(["README.md", "src/HpSparse/README.md"])
        .Order(StringComparer.Ordinal);

    public static string[] Blocks(string page, string language) =>
    [
        .. Regex.Matches(
            File.ReadAllText(Path.Join(Root, page)), $"^```{language}\r?\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)
            .Select(block => block.Groups[1].Value),
    ];

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Join(folder.FullName, "HpSparse.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
