using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Reports;

/// <summary>What a report says of the problem.</summary>
internal sealed record ProblemSummary(int Rows, int Columns, Precision Precision, BasisKind? Basis, bool IsImage)
{
    public static ProblemSummary Of(SolveModel model) =>
        new(model.Matrix.Rows, model.Matrix.Columns, model.Precision, model.Basis, IsImage: model.Shape is not null);
}

/// <summary>What a solve gave, with one problem in each row. Without a basis the signals are the coefficients.</summary>
internal sealed record Solution(DenseArray Coefficients, DenseArray Signals, SolveWatch Watch)
{
    public TimeSpan SolveTime { get; init; } = Watch.SolveTime;

    /// <summary>The estimates before any iteration, if a plot shows them.</summary>
    public DenseArray? Start { get; init; }

    /// <summary>Of the coefficients, if it was wanted.</summary>
    public Uncertainty? Uncertainty { get; init; }

    /// <summary>What was wrong with the measurements, for a command that can be told.</summary>
    public DamageReport? Damage { get; init; }
}
