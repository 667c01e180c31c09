using System.CommandLine;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Options;

/// <summary>The flags that describe an instrument. Each goes with one word in place of the matrix.</summary>
internal sealed class InstrumentFlags
{
    /// <summary>In the order of <see cref="InstrumentKind"/>.</summary>
    public Option<string?>[] All { get; } =
    [
        Flags.File("--coils", "With 'fourier': the coils' sensitivities, in the shape of the grid. [default: estimated]"),
        Flags.File("--kernel", "With 'blur': the point spread function or impulse response, with its centre in the middle."),
        Flags.File("--angles", "With 'radon': the angle of each view, in degrees."),
    ];

    /// <summary>The instrument that MATRIX names, unless there is a file of that name.</summary>
    public static InstrumentKind? KindOf(string argument) =>
        File.Exists(argument) ? null : ValueSyntax.Choice<InstrumentKind>().TryParse(argument);

    /// <summary>The file that describes this instrument. Only k-space can do without one.</summary>
    public string? Read(ParseResult parsed, InstrumentKind? instrument)
    {
        foreach (InstrumentKind kind in Enum.GetValues<InstrumentKind>())
        {
            if (kind != instrument && parsed.IsGiven(All[(int)kind]))
            {
                throw new InputException($"{All[(int)kind].Name} needs '{ValueSyntax.NameOf(kind)}' in place of a matrix.");
            }
        }

        return instrument is not { } named ? null
            : parsed.GetValue(All[(int)named]) is var path && (path is not null || named == InstrumentKind.Fourier) ? path
            : throw new InputException($"'{ValueSyntax.NameOf(named)}' needs {All[(int)named].Name} FILE.");
    }
}
