using HpSparse.Cli.Formats;
using HpSparse.Cli.Plots;

namespace HpSparse.Cli.Commands;

internal enum BasisKind
{
    Haar,
    Db4,
    Dct,
}

/// <summary>Everything that a solve needs, read and checked.</summary>
internal sealed record SolveRequest(MatrixSource Matrix, string MeasurementsName, Signals Measurements, SolverOptions Options)
{
    public Precision Precision { get; init; }

    public BasisKind? Basis { get; init; }

    public ImageShape? Shape { get; init; }

    public int Threads { get; init; }

    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Whether a plot or a progress bar follows the iterations.</summary>
    public bool IsObserved { get; init; }
}

/// <summary>What a solve gave, with one problem in each row. Without a basis the signals are the coefficients.</summary>
internal sealed record Solution(DenseArray Coefficients, DenseArray Signals, SolveResult[] Results, ConvergenceTrace Trace, TimeSpan PrepareTime, TimeSpan SolveTime);
