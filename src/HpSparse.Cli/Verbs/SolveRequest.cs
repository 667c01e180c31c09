using HpSparse.Formats.Models;

namespace HpSparse.Cli.Verbs;

/// <summary>Everything that a solve needs, read and checked.</summary>
internal sealed record SolveRequest(SolveModel Model, string MeasurementsName, Damage Damage)
{
    public int Threads { get; init; }

    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Whether a plot or a progress bar follows the iterations.</summary>
    public bool IsObserved { get; init; }

    /// <summary>Whether a plot shows where the solver of a picture started.</summary>
    public bool ShowsStart { get; init; }

    /// <summary>Whether there is a use for deviations and probabilities, should the model give them.</summary>
    public bool WantsUncertainty { get; init; }
}
