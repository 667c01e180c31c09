using HpSparse.Formats;

namespace HpSparse.Cli.Commands;

/// <summary>Everything that a solve needs, read and checked.</summary>
internal sealed record SolveRequest(SolveModel Model, string MeasurementsName, Signals Measurements)
{
    public int Threads { get; init; }

    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Whether a plot or a progress bar follows the iterations.</summary>
    public bool IsObserved { get; init; }

    /// <summary>Whether a plot shows where the solver of a picture started.</summary>
    public bool ShowsStart { get; init; }
}

/// <summary>What a report says of the problem.</summary>
internal sealed record ProblemSummary(int Rows, int Columns, Precision Precision, BasisKind? Basis, bool IsImage);

/// <summary>What a solve gave, with one problem in each row. Without a basis the signals are the coefficients.</summary>
internal sealed record Solution(DenseArray Coefficients, DenseArray Signals, SolveWatch Watch)
{
    public TimeSpan SolveTime { get; init; } = Watch.SolveTime;

    /// <summary>The estimates before any iteration, if a plot shows them.</summary>
    public DenseArray? Start { get; init; }
}
