using HpSparse.Cli.Reports;
using OxyPlot;

namespace HpSparse.Cli.Plots;

/// <summary>How much of the desired signal a filter left in its error, over time. The error may stop short of the signal.</summary>
internal sealed class LearningCurve(double[] desired, double[] error)
{
    private const int MostPoints = 400;
    private const int ShortestBlock = 32;

    /// <summary>The echo return loss enhancement over the last quarter of the samples, in dB.</summary>
    public double FinalReduction
    {
        get
        {
            Range lastQuarter = (int)(3L * error.Length / 4)..error.Length;
            return Decibels.Power(desired.AsSpan(lastQuarter)) - Decibels.Power(error.AsSpan(lastQuarter));
        }
    }

    public IEnumerable<DataPoint> DesiredPower => BlockPowers(desired);

    public IEnumerable<DataPoint> ErrorPower => BlockPowers(error);

    private IEnumerable<DataPoint> BlockPowers(double[] signal)
    {
        int block = Math.Max(error.Length / MostPoints, Math.Clamp(error.Length, 1, ShortestBlock));
        for (int start = 0; start + block <= error.Length; start += block)
        {
            double power = Decibels.Power(signal.AsSpan(start, block));
            yield return double.IsFinite(power) ? new(start + (block / 2), power) : DataPoint.Undefined;
        }
    }
}
