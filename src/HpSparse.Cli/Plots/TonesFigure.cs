using HpSparse.Cli.Reports;
using HpSparse.Cli.Verbs;
using HpSparse.Formats;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace HpSparse.Cli.Plots;

/// <summary>The tones as lines, over the periodograms of the signal and of what they leave.</summary>
internal static class TonesFigure
{
    /// <summary>How far the axis reaches below the residual and the weakest tone, in decibels.</summary>
    private const double Depth = 20;

    public static Figure Draw(ToneSamples samples, FoundTones found)
    {
        DenseArray signal = samples.Values with { Values = [.. samples.Values.Values] };
        DenseArray residual = found.Evaluate(samples.Positions, signal.Parts);
        for (int snapshot = 0; snapshot < signal.Rows; snapshot++)
        {
            Span<double> values = signal.Row(snapshot), fitted = residual.Row(snapshot);
            for (int i = 0; i < values.Length; i++)
            {
                (fitted[i], values[i]) = (values[i] - fitted[i], values[i] - (found.LevelOf(snapshot) ?? 0));
            }
        }

        double rate = samples.SampleRate ?? 1;
        var periodogram = new AveragedPeriodogram(samples.Positions, found.Solver.MinFrequency, found.Solver.MaxFrequency);
        LineSeries whole = Curve("Periodogram", signal, Panel.Orange), left = Curve("Of the residual", residual, OxyColors.Gray);
        var lines = new StemSeries { Title = "Tones", Color = Panel.Blue, MarkerType = MarkerType.Circle, MarkerFill = Panel.Blue };
        lines.Points.AddRange(found.Of(0).Select((tone, index) => new DataPoint(rate * tone.Frequency, ToDecibels(found.Size(index)))));
        double noise = left.Points.Select(point => point.Y).DefaultIfEmpty().Average();
        lines.Base = lines.Points.Select(point => point.Y).Append(noise).Min() - Depth;

        string unit = samples.SampleRate is not null ? "Hz" : samples.HasPositions ? "cycles a unit" : "cycles a sample";
        var figure = new Figure();
        figure.AddRow(420, Panel.Chart(
            Plural.Of(found.Count, "tone"),
            new LinearAxis { Title = $"Frequency ({unit})" },
            new LinearAxis { Title = "Amplitude (dB)", Minimum = lines.Base },
            whole, left, lines));
        return figure;

        LineSeries Curve(string title, DenseArray values, OxyColor color)
        {
            IEnumerable<DataPoint> points =
                from bin in Panel.Samples(periodogram.Amplitudes(values))
                where bin.Y > 0
                select new DataPoint(rate * periodogram.FrequencyOf(bin.X), ToDecibels(bin.Y));
            return Panel.Line(title, points, color, thickness: 1);
        }
    }

    private static double ToDecibels(double amplitude) => 20 * Math.Log10(amplitude);
}
