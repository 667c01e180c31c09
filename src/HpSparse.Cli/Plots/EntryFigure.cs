using HpSparse.Cli.Reports;
using HpSparse.Formats;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace HpSparse.Cli.Plots;

/// <summary>A regression's entries, each in a row beside its name, above the convergence.</summary>
internal static class EntryFigure
{
    /// <summary>More than this are read more easily as a curve.</summary>
    public const int MostEntries = 40;

    private const double RowHeight = 22, Margins = 130, LetterWidth = 7.5;

    public static Figure Draw(NamedEntry[] entries, DenseArray? truth, ConvergenceTrace trace)
    {
        bool isComplex = entries[0].IsComplex || truth is { IsComplex: true };
        double[] values = Array.ConvertAll(entries, entry => isComplex ? entry.Value.Magnitude : entry.Value.Real);
        List<LineSeries> marks = [];
        if (Band.Around(values, Array.ConvertAll(entries, entry => entry.Deviation ?? double.PositiveInfinity), isComplex) is { } band)
        {
            marks.Add(band.Bars((row, value) => new(value, row)));
        }

        if (truth is not null)
        {
            marks.Add(Dots("Truth", truth.Widen(isComplex ? 2 : 1).Plotted().Values, Panel.Orange, size: 5.5));
        }

        marks.Add(Dots("Estimate", values, Panel.Blue, size: 3));
        string[] labels = Array.ConvertAll(entries, Label);
        var names = new LinearAxis
        {
            StartPosition = 1,
            EndPosition = 0,
            Minimum = -0.5,
            Maximum = entries.Length - 0.5,
            MajorStep = 1,
            LabelFormatter = row => labels[(int)Math.Round(row)],
        };
        var scale = new LinearAxis
        {
            Title = isComplex ? "Magnitude" : "Value",
            MinimumPadding = 0.05,
            MaximumPadding = 0.05,
            ExtraGridlines = [0],
            ExtraGridlineColor = OxyColors.Gray,
        };
        PlotModel chart = Panel.Chart("Estimate", scale, names, [.. marks]);
        chart.PlotMargins = new(LetterWidth * labels.Max(label => label.Length + 2), double.NaN, chart.PlotMargins.Right, double.NaN);

        var figure = new Figure();
        figure.AddRow(Margins + (RowHeight * entries.Length), chart);
        SolveFigure.AddConvergence(figure, trace);
        return figure;
    }

    private static string Label(NamedEntry entry) =>
        InputException.Printable(entry.Column.Name) + (entry.Probability is { } chance ? $", {100 * chance:F0}%" : "");

    private static LineSeries Dots(string title, double[] values, OxyColor color, double size)
    {
        LineSeries dots = Panel.Line(title, values.Select((value, row) => new DataPoint(value, row)), color, thickness: 0);
        dots.MarkerType = MarkerType.Circle;
        dots.MarkerSize = size;
        return dots;
    }
}
