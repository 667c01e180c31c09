using System.Globalization;

namespace HpSparse.Tests;

public class ReadmeTests
{
    [Fact]
    public void The_sample_prints_what_its_comment_says()
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var console = new StringWriter();
        Sample(console);
        string printed = console.ToString().Trim();
        Assert.Equal("Exact: 3 entries, s[250] = -2.000", printed);
        Assert.Contains("// " + printed, ReadmeSample()[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void The_sample_here_is_the_one_in_the_readme()
    {
        string[] source = [.. Lines("ReadmeTests.cs").SkipWhile(line => !line.StartsWith("private static void Sample", StringComparison.Ordinal))];
        Assert.Equal(ReadmeSample().Skip(2), source.Skip(2).TakeWhile(line => line != "}"));
    }

    private static void Sample(TextWriter Console)
    {
        var matrix = SensingOperator.Gaussian<double>(rows: 40, columns: 1000, seed: 1);
        double[] signal = new double[1000], y = new double[40], s = new double[1000];
        (signal[7], signal[250], signal[901]) = (1.5, -2.0, 0.5);
        matrix.Apply(signal, y);                        // 40 measurements of 1,000 unknowns

        var solver = new AutoSolver<double>(matrix);    // prepare once, and share between threads
        SolveResult result = solver.Solve(y, s);        // allocates nothing
        Console.WriteLine($"{result.Status}: {result.SupportSize} entries, s[250] = {s[250]:F3}");  // Exact: 3 entries, s[250] = -2.000
    }

    private static string[] ReadmeSample() => [.. Lines("README.md").SkipWhile(line => line != "```csharp").Skip(1).TakeWhile(line => line != "```")];

    private static IEnumerable<string> Lines(string file) => File.ReadLines(Path.Combine(AppContext.BaseDirectory, file)).Select(line => line.Trim());
}
