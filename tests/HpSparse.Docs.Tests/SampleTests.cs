using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace HpSparse.Docs.Tests;

/// <summary>Compiles and runs the C# samples. Each line that one prints must stand in it as a comment.</summary>
public sealed class SampleTests
{
    private const string Usings = "global using System; global using System.Collections.Generic; global using System.Linq;";

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static TheoryData<string> Pages => [.. Manual.Pages.Where(page => Programs(page).Any())];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Each_sample_prints_what_its_comments_say(string page) =>
        Assert.All(
            Programs(page), sample => Assert.All(Run(sample), line => Assert.True(sample.Contains($"// {line}"), $"It printed: {line}")));

    private static IEnumerable<string> Programs(string page) =>
        Manual.Blocks(page, "csharp").Where(sample => sample.StartsWith("using ", StringComparison.Ordinal) && sample.Contains("Console"));

    private static string[] Run(string program)
    {
        using var image = new MemoryStream();
        IEnumerable<Diagnostic> errors = CSharpCompilation
            .Create("Sample", [CSharpSyntaxTree.ParseText(Usings), CSharpSyntaxTree.ParseText(program)], References)
            .Emit(image).Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        Assert.Equal("", string.Join('\n', errors));

        using var printed = new StringWriter();
        Console.SetOut(printed);
        Assembly.Load(image.ToArray()).EntryPoint!.Invoke(null, [Array.Empty<string>()]);
        return printed.ToString().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);
    }
}
