using System.Text.Json.Nodes;

namespace HpSparse.Cli.Tests.Support;

/// <summary>What one run of the command printed and returned.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    public static Outcome Of(params string[] arguments) => Of(arguments, interrupted: false);

    public static Outcome Of(string[] arguments, bool interrupted)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        var run = new Run(output, error);
        if (interrupted)
        {
            run.TryStop();
        }

        return new(App.Execute(arguments, run), output.ToString(), error.ToString());
    }

    public Outcome AssertExit(int expected)
    {
        Assert.True(ExitCode == expected, $"Exit code {ExitCode}, not {expected}: {Error}{Output}");
        return this;
    }

    /// <summary>Exit code 2, nothing on standard output, and one line that holds <paramref name="cause"/>.</summary>
    public void AssertRefused(string cause)
    {
        AssertExit(2);
        Assert.Empty(Output);
        string line = Assert.Single(Error.TrimEnd().Split('\n'));
        Assert.True(line.Contains(cause, StringComparison.Ordinal), $"'{cause}' is not in: {line}");
    }
}
