using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace HpSparse.Docs.Tests;

/// <summary>Compiles and runs the C# samples. Each line that one prints must stand in it as a comment.</summary>
public sealed class SampleTests
{
    private static readonly string Usings = string.Concat(
        from name in new[]
        {
            "System", "System.Collections.Generic", "System.Diagnostics", "System.Linq", "System.Threading", "HpSparse",
            "Microsoft.AspNetCore.Builder", "Microsoft.Extensions.DependencyInjection",
        }
        select $"global using {name};");

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static TheoryData<string> Pages => [.. Manual.Pages.Where(page => Manual.Samples(page) is not [])];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Each_sample_prints_what_its_comments_say(string page) =>
        Assert.All(
            Manual.Samples(page), sample =>
                Assert.All(Run(sample), line => Assert.True(sample.Contains($"// {line}"), $"It printed: {line}")));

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
