using System.CommandLine;
using HpSparse.Cli.Options;
using HpSparse.Cli.Reports;
using HpSparse.Formats;

namespace HpSparse.Cli.Verbs;

/// <summary>A subcommand. It returns a report or throws <see cref="InputException"/>, and prints nothing itself.</summary>
internal abstract class Verb(string name, string description) : Command(name, description)
{
    private readonly Option<Answer?> _header = Flags.Choice<Answer>("--header", "Whether a table's first line of numbers is a header.");
    private readonly Option<Answer?> _labels = Flags.Choice<Answer>("--labels", "Whether a table's first column holds times or labels.");
    private readonly Option<Mark?> _decimal = Flags.Choice<Mark>("--decimal", "The decimal mark of a table that leaves it in doubt.");

    private enum Answer
    {
        Yes,
        No,
    }

    private enum Mark
    {
        Point = '.',
        Comma = ',',
    }

    public Option<bool> Json { get; } = new("--json") { Description = "Print one JSON object in place of the summary." };

    public abstract Report Execute(ParseResult parsed, Run run);

    protected static void Write(OutputFile? file, DenseArray array, char symbol, Run run)
    {
        if (file is not null)
        {
            run.Begin($"Writing {file.Name}");
            ArrayWriter.Write(file, array, symbol, run.Note);
        }
    }

    protected static OutputFile? PreparePlot(string? path) => path is null ? null : new(path, ".svg");

    protected void Declare(params Option[] options) => Array.ForEach([.. options, _header, _labels, _decimal], Add);

    protected Inputs InputsOf(ParseResult parsed, Run run, bool allowsMissing = false) => new(
        new(Role.Signal)
        {
            HasHeader = parsed.GetValue(_header) is { } header ? header == Answer.Yes : null,
            HasLabels = parsed.GetValue(_labels) is { } labels ? labels == Answer.Yes : null,
            DecimalMark = (char?)parsed.GetValue(_decimal),
            AllowsMissing = allowsMissing,
        },
        run);
}
