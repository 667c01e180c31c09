using System.CommandLine;
using System.CommandLine.Help;
using HpSparse.Cli.Options;
using HpSparse.Cli.Reports;
using HpSparse.Cli.Verbs;
using HpSparse.Formats;

namespace HpSparse.Cli;

/// <summary>The command line: its verbs, and how their outcomes become output and an exit code.</summary>
internal static class App
{
    public const int Solved = 0;
    public const int BadInput = 2;
    public const int NotSolved = 3;

    public static int Execute(string[] arguments, Run run)
    {
        // A root named for the tool, since RootCommand would take the assembly's name.
        var root = new Command("hpsparse", "Recovers sparse signals and images from few measurements, and identifies sparse echo paths.")
        {
            new SolveCommand(),
            new FillCommand(),
            new TonesCommand(),
            new MeasureCommand(),
            new IdentifyCommand(),
            new HelpOption(),
            new VersionOption(),
        };

        // Without a replacer, a file name may start with @.
        ParseResult parsed = root.Parse(arguments is [] ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        Command command = parsed.CommandResult.Command;
        if (Usage.FaultOf(arguments, parsed) is { } fault)
        {
            return run.Fail(fault);
        }

        if (parsed.Action is not null || command is not Verb verb)
        {
            parsed.Invoke(new() { Output = run.Output, Error = run.Error, EnableDefaultExceptionHandler = false });
            run.Output.Flush();
            return arguments is [] ? BadInput : Solved;
        }

        try
        {
            Report report = ProgressBar.During(run, () => verb.Execute(parsed, run));
            run.PrintNotes();
            report.Print(run.Output, parsed.GetValue(verb.Json));
            run.Output.Flush();
            report.Warnings.ForEach(warning => run.Error.WriteLine($"warning: {warning}"));
            return report.IsSolved ? Solved : NotSolved;
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            return run.Fail(error.Message);
        }
        catch (Exception error) when (Limits.IsFileTooLarge(error))
        {
            return run.Fail($"{run.Activity.Description}: a temporary file or the standard output is too large for the limit on its size.");
        }
        catch (OutOfMemoryException)
        {
            return run.Fail($"{run.Activity.Description}: there is not enough memory.");
        }
    }
}
