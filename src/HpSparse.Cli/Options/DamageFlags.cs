using System.CommandLine;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Options;

/// <summary>The flags that say what may be wrong with the measurements.</summary>
internal sealed class DamageFlags
{
    private readonly Option<bool> _missing = new("--missing") { Description = "NaN or an empty cell is a lost measurement. [auto, omp]" };
    private readonly Option<bool> _outliers = new("--outliers") { Description = "Some measurements may be wild. [auto]" };

    private readonly Option<double?> _clipped =
        Flags.Of("--clipped", "A value that reaches LEVEL or -LEVEL stands for any beyond it. [auto]", DamageDescription.LevelSyntax);

    public Option<string?> Weights { get; } =
        Flags.File("--weights", "1/variance of each measurement, at any scale; 0 if lost. With --target, also a column. [auto, omp]");

    public Option[] All => [_missing, Weights, _outliers, _clipped];

    public DamageDescription Read(ParseResult parsed) =>
        new(parsed.GetValue(_missing), parsed.IsGiven(Weights), parsed.GetValue(_outliers), parsed.GetValue(_clipped));
}
