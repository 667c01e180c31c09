namespace HpSparse.Solvers.Paper;

/// <summary>The constants of a <see cref="RowSchedule{T}"/>. They were fitted on Gaussian matrices, near the recovery limit.</summary>
/// <param name="Threshold">In deviations of a column's correlation with the errors. Much lower, and the estimate fits the noise.</param>
/// <param name="Reach">1/α, in units of a typical entry.</param>
/// <param name="FirstStride">The first κα, as a share of what the threshold would give for errors as large as y.</param>
/// <param name="StagePasses">How many passes lie between two tests of whether κ has come to rest.</param>
internal sealed record RowTuning(double Threshold, double Reach, double FirstStride, int StagePasses)
{
    /// <summary>The N/M at which they were fitted.</summary>
    private const double FittedWidth = 5;

    public static RowTuning OneRow { get; } = new(Threshold: 2, Reach: 1.4, FirstStride: 0.3, StagePasses: 30);

    /// <summary>A row's later turns in the window find its error shrunk, so the sum of the weights overstates the threshold.</summary>
    public static RowTuning Window { get; } = new(Threshold: 1.52, Reach: 1.3, FirstStride: 0.3, StagePasses: 15);

    /// <summary>
    /// With many more columns for each row than it was fitted at, more of them pass by chance, so it rises towards that of one row.
    /// </summary>
    public double ThresholdAt(int rows, int columns) =>
        double.Lerp(Threshold, OneRow.Threshold, Math.Clamp(((double)columns / rows / FittedWidth) - 1, 0, 2) / 2);
}
