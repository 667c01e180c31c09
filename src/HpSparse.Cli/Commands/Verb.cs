using System.CommandLine;
using HpSparse.Cli.Formats;

namespace HpSparse.Cli.Commands;

/// <summary>A subcommand. It returns a report or throws <see cref="InputException"/>, and prints nothing itself.</summary>
internal abstract class Verb(string name, string description) : Command(name, description)
{
    public Option<bool> Json { get; } = new("--json") { Description = "Print one JSON object in place of the summary." };

    public abstract Report Execute(ParseResult parsed, Run run);

    protected static DenseArray ReadSignal(string path, Run run, Role role = Role.Signal)
    {
        run.Begin($"Reading {path}");
        NumberArray array = DataFile.Read(path, role, run.Note);
        return InputException.About(path, array.ToDense);
    }

    protected static void Write(OutputFile? file, DenseArray array, char symbol, Run run)
    {
        if (file is not null)
        {
            run.Begin($"Writing {file.Name}");
            ArrayWriter.Write(file, array, symbol, run.Note);
        }
    }

    protected static OutputFile? PreparePlot(string? path) => path is null ? null : new(path, ".svg");

    protected void Declare(params Option[] options) => Array.ForEach(options, Add);
}
