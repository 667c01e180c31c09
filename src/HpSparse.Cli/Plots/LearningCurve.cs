using HpSparse.Cli.Reports;
using HpSparse.Formats;
using OxyPlot;

namespace HpSparse.Cli.Plots;

/// <summary>How much of the desired signal a filter left in its error, over time. The error may stop short of the signal.</summary>
internal sealed class LearningCurve(double[] desired, double[] error)
{
    private const int MostPoints = 400;
    private const int ShortestBlock = 32;

    /// <summary>The echo return loss enhancement over the last quarter of the samples, in dB.</summary>
    public double FinalReduction =>
        Decibels.Power(desired.AsSpan(LastQuarter(error.Length))) - Decibels.Power(error.AsSpan(LastQuarter(error.Length)));

    public IEnumerable<DataPoint> DesiredPower => BlockPowers(desired);

    public IEnumerable<DataPoint> ErrorPower => BlockPowers(error);

    /// <summary>An offset is no echo, so real signals are taken about their final means, unless the desired one is nothing else.</summary>
    public static LearningCurve Of(DenseArray desired, DenseArray error)
    {
        if (error.Count == 0)
        {
            return new([], []);
        }

        Range last = LastQuarter(error.Count);
        double[] heard = desired.Plotted().Values, left = error.Plotted().Values;
        return desired.IsComplex || !heard.AsSpan(last).ContainsAnyExcept(heard[last.Start])
            ? new(heard, left)
            : new(Centred(heard, last), Centred(left, last));
    }

    private static Range LastQuarter(int count) => (int)(3L * count / 4)..count;

    private static double[] Centred(double[] signal, Range stretch)
    {
        double mean = signal[stretch].Average();
        return Array.ConvertAll(signal, sample => sample - mean);
    }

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
