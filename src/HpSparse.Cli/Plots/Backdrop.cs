using HpSparse.Formats;

namespace HpSparse.Cli.Plots;

/// <summary>What a figure sets an estimate against: where the solver started, or else the blurred signal.</summary>
/// <param name="Signals">One in each row, with NaN at the gaps.</param>
/// <param name="IsBlurred">Whether they are the measurements of a blur.</param>
internal sealed record Backdrop(DenseArray Signals, bool IsBlurred = false);
