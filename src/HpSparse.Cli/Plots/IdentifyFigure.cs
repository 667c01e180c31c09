namespace HpSparse.Cli.Plots;

/// <summary>The final weights above the learning curve.</summary>
internal static class IdentifyFigure
{
    public static Figure Draw(double[] weights, LearningCurve curve)
    {
        var figure = new Figure();
        figure.AddRow(300, Panel.Chart("Final weights", "Tap", "Weight", Panel.Line("Weights", Panel.Samples(weights), Panel.Blue)));
        figure.AddRow(300, Panel.Chart(
            $"Learning curve: final echo reduction {Decibels.Describe(curve.FinalReduction)}",
            "Sample",
            "Power (dB)",
            Panel.Line("Desired", curve.DesiredPower, Panel.Orange),
            Panel.Line("Error", curve.ErrorPower, Panel.Blue)));
        return figure;
    }
}
