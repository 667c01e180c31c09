using HpSparse.Formats.Models;

namespace HpSparse.Cli.Verbs;

/// <summary>The value of <c>fill --clipped</c>.</summary>
/// <param name="Level">Null for the signal's own peak.</param>
internal readonly record struct Clipping(double? Level)
{
    /// <summary>Integers reach one step further below zero than above it. In eight bits that is this share.</summary>
    private const double Asymmetry = 1.0 / 128;

    public static ValueSyntax<Clipping> Syntax => new("LEVEL|auto", "a number above 0, or auto", text =>
        text.Equals("auto", StringComparison.OrdinalIgnoreCase) ? new Clipping(null)
        : ValueSyntax.Positive().TryParse(text) is { } level ? new Clipping(level)
        : null);

    /// <summary>Null if no sample is clipped. Every signal reaches its own peak once, so that is no sign of clipping.</summary>
    public double? LevelOf(ReadOnlySpan<double> signal)
    {
        double level = Level ?? PeakOf(signal);
        int reached = 0;
        foreach (double sample in signal)
        {
            reached += Math.Abs(sample) >= level ? 1 : 0;
        }

        return level > 0 && reached > (Level is null ? 2 : 0) ? level : null;
    }

    private static double PeakOf(ReadOnlySpan<double> signal)
    {
        double above = 0, below = 0;
        foreach (double sample in signal)
        {
            (above, below) = (sample > above ? sample : above, -sample > below ? -sample : below);
        }

        (double lesser, double greater) = (Math.Min(above, below), Math.Max(above, below));
        return lesser >= (1 - Asymmetry) * greater ? lesser : greater;
    }
}
