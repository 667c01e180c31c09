using System.CommandLine;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Options;

/// <summary>The flags that describe an instrument. Each goes with one word in place of the matrix.</summary>
internal sealed class InstrumentFlags
{
    public Option<string?> Coils { get; } =
        Flags.File("--coils", "With 'fourier': the coils' sensitivities, in the shape of the grid. [default: estimated]");

    public Option<string?> Kernel { get; } =
        Flags.File("--kernel", "With 'blur': the point spread function or impulse response, with its centre in the middle.");

    public Option<string?> Angles { get; } = Flags.File("--angles", "With 'radon': the angle of each view, in degrees.");

    public Option<string?>[] All => [Kernel, Angles, Coils];

    /// <summary>The instrument that MATRIX names, unless there is a file of that name.</summary>
    public static InstrumentKind? KindOf(string argument) =>
        File.Exists(argument) ? null : ValueSyntax.Choice<InstrumentKind>().TryParse(argument);

    /// <summary>The file that describes this instrument. Only k-space can do without one.</summary>
    public string? Read(ParseResult parsed, InstrumentKind? instrument)
    {
        string? path = null;
        foreach (InstrumentKind kind in Enum.GetValues<InstrumentKind>())
        {
            Option<string?> flag = FlagOf(kind);
            path = !parsed.IsGiven(flag) ? path
                : kind == instrument ? parsed.GetValue(flag)
                : throw new InputException($"{flag.Name} needs '{ValueSyntax.NameOf(kind)}' in place of a matrix.");
        }

        return path is null && instrument is { } named and not InstrumentKind.Fourier
            ? throw new InputException($"'{ValueSyntax.NameOf(named)}' needs {FlagOf(named).Name} FILE.")
            : path;
    }

    private Option<string?> FlagOf(InstrumentKind kind) => kind switch
    {
        InstrumentKind.Blur => Kernel,
        InstrumentKind.Radon => Angles,
        _ => Coils,
    };
}
