using HpSparse.Cli.Reports;
using HpSparse.Formats;
using OxyPlot.Series;

namespace HpSparse.Cli.Plots;

/// <summary>The final weights above the learning curve.</summary>
internal static class IdentifyFigure
{
    public static Figure Draw(DenseArray weights, LearningCurve curve)
    {
        var figure = new Figure();
        LineSeries line = Panel.Line("Weights", Panel.Samples(weights.Plotted().Values), Panel.Blue);
        figure.AddRow(300, Panel.Chart("Final weights", "Tap", weights.IsComplex ? "Magnitude" : "Weight", line));
        figure.AddRow(300, Panel.Chart(
            $"Learning curve: final echo reduction {Decibels.Describe(curve.FinalReduction)}",
            "Sample",
            "Power (dB)",
            Panel.Line("Desired", curve.DesiredPower, Panel.Orange),
            Panel.Line("Error", curve.ErrorPower, Panel.Blue)));
        return figure;
    }
}
