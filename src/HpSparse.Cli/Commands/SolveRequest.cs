using HpSparse.Cli.Formats;

namespace HpSparse.Cli.Commands;

internal enum BasisKind
{
    Haar,
    Db4,
    Dct,
    Fourier,
    Auto,
}

/// <summary>Everything that a solve needs, read and checked.</summary>
internal sealed record SolveRequest(MatrixSource Matrix, string MeasurementsName, Signals Measurements, SolverOptions Options)
{
    public Precision Precision { get; init; }

    public BasisKind? Basis { get; init; }

    public ImageShape? Shape { get; init; }

    /// <summary>Whether the signal is known to be real, whatever the data.</summary>
    public bool IsReal { get; init; }

    /// <summary>Whether the problems share one support.</summary>
    public bool IsJoint { get; init; }

    public bool HasComplexData => Matrix.Parts == 2 || Measurements.Table.IsComplex;

    /// <summary>2 if the solver takes complex measurements.</summary>
    public int MeasurementParts => HasComplexData || Basis == BasisKind.Fourier ? 2 : 1;

    public int SignalParts => HasComplexData && !IsReal ? 2 : 1;

    /// <summary>Real tones too have complex Fourier coefficients.</summary>
    public int CoefficientParts => Basis == BasisKind.Fourier ? 2 : SignalParts;

    public int Threads { get; init; }

    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Whether a plot or a progress bar follows the iterations.</summary>
    public bool IsObserved { get; init; }

    /// <summary>Whether a plot shows where the solver of a picture started.</summary>
    public bool ShowsStart { get; init; }

    /// <summary>What the signal looks like, if the solver is to choose its frame.</summary>
    public SignalForm? Form => Basis != BasisKind.Auto ? null
        : Shape is (int height, int width) ? SignalForm.Picture(height, width)
        : SignalForm.Recording(Matrix.Columns);

    public ProblemSummary Summary => new(Matrix.Rows, Matrix.Columns, Precision, Basis, IsImage: Shape is not null);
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
