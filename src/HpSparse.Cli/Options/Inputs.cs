using HpSparse.Formats;

namespace HpSparse.Cli.Options;

/// <summary>Opens the files of one command, with what the user has said of its tables.</summary>
internal sealed class Inputs(ReadOptions said, Run run)
{
    /// <summary>Whether a gap among measurements is a lost one, and no error.</summary>
    public bool AllowsMissing => said.AllowsMissing;

    public InputFile Open(string argument, Role role, string? target = null, string? weights = null)
    {
        run.Begin($"Reading {argument}");
        return DataFile.Open(argument, said with { Role = role, Target = target, Weights = weights }, run.Note);
    }

    /// <summary>Reads a signal, in the shape that is needed if it can be read in several.</summary>
    public DenseArray Read(string argument, Func<Axes, bool> fits, Role role = Role.Signal) =>
        InputException.About(argument, Open(argument, role).Choose(fits).ToDense);

    /// <summary>Reads two files so that they fit together.</summary>
    public (NumberArray First, DenseArray Second) Read(
        (string Argument, Role Role) first, (string Argument, Role Role) second, Func<Axes, Axes, bool> fit)
    {
        (NumberArray one, NumberArray other) = InputFile.Choose(Open(first.Argument, first.Role), Open(second.Argument, second.Role), fit);
        return (one, InputException.About(second.Argument, other.ToDense));
    }
}
