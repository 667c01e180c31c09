using HpSparse.Cli.Reports;
using HpSparse.Formats;
using HpSparse.Formats.Models;
using HpSparse.Formats.Pictures;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace HpSparse.Cli.Plots;

/// <summary>The first problem's estimate, with its truth if that is known, above its convergence.</summary>
internal static class SolveFigure
{
    private const double PictureSide = 450;

    /// <summary>Whether the figure can show deviations. They belong to the coefficients, so those must be what its curve shows.</summary>
    public static bool HasBand(SolveModel model) => model is { Basis: null, Shape: null };

    public static Figure Draw(
        DenseArray estimates,
        Backdrop? backdrop,
        DenseArray? truths,
        ImageShape? shape,
        ConvergenceTrace trace,
        DenseArray? deviations = null)
    {
        // The three problems of a picture are its colours.
        int parts = Math.Max(estimates.Parts, truths?.Parts ?? 1);
        int shown = shape is not null && estimates.Rows == Pixels.Colours ? Pixels.Colours : 1;
        DenseArray first = Shown(estimates)!;
        DenseArray? firstTruth = Shown(truths);
        string title = estimates.Rows == shown ? "Estimate" : $"Estimate of problem 1 of {estimates.Rows}";
        title += firstTruth is null ? "" : $": SNR {Decibels.Describe(Decibels.SignalToError(firstTruth.Values, first.Values))}";
        double[] estimate = first.Plotted().Values;
        double[]? truth = firstTruth?.Plotted().Values;
        double[]? start = Shown(backdrop?.Signals)?.Plotted().Values;
        bool isBlurred = backdrop is { IsBlurred: true };

        DenseArray? Shown(DenseArray? all) => all is null
            ? null
            : (all with { Rows = shown, Values = all.Values[..(shown * all.Columns * all.Parts)] }).Transpose().Widen(parts);

        var figure = new Figure();
        if (shape is { } image)
        {
            AddPictures(figure, image, truth ?? estimate, [("Truth", truth), (isBlurred ? "Measured" : "Start", start), (title, estimate)]);
        }
        else
        {
            LineSeries line = Panel.Line("Estimate", Panel.Samples(estimate), Panel.Blue);
            LineSeries[] lines = truth is null ? [line] : [Panel.Line("Truth", Panel.Samples(truth), Panel.Orange, thickness: 3), line];
            lines = start is null ? lines
                : isBlurred ? [Panel.Line("Measured", Panel.Samples(start), OxyColors.Silver), .. lines]
                : [.. lines, Panel.Dots("Known", start)];
            Band? band = deviations is null ? null : Band.Around(estimate, deviations.Row(0).ToArray(), first.IsComplex);
            lines = band is null ? lines : [band.Bars((sample, value) => new(sample, value)), .. lines];
            figure.AddRow(360, Panel.Chart(title, "Sample", first.IsComplex ? "Magnitude" : "Value", lines));
        }

        AddConvergence(figure, trace);
        return figure;
    }

    /// <summary>A solve that needed no iteration has none to show.</summary>
    public static void AddConvergence(Figure figure, ConvergenceTrace trace)
    {
        if (trace.Points.Count > 0)
        {
            figure.AddRow(240, Panel.Chart("Convergence", "Iteration", Decades(trace.Points),
                Panel.Line("Step", trace.Points, Panel.Blue, thickness: 1.75)));
        }
    }

    /// <summary>All pictures share the range of grey of one, so that they can be compared.</summary>
    private static void AddPictures(Figure figure, ImageShape shape, double[] greys, (string Title, double[]? Pixels)[] pictures)
    {
        double black = greys.Min();
        double white = greys.Max();
        pictures = Array.FindAll(pictures, picture => picture.Pixels is not null);
        double side = Math.Min(PictureSide, 2 * PictureSide / pictures.Length);
        figure.AddRow(
            (side * shape.Height / Math.Max(shape.Height, shape.Width)) + Panel.PictureMargin,
            [.. pictures.Select(picture => Panel.Picture(picture.Title, Arrange(picture.Pixels!), black, white, side))]);

        DenseArray Arrange(double[] samples) =>
            new(shape.Height, samples.Length / shape.Height, samples) { Depth = (int)(samples.Length / shape.Pixels) };
    }

    /// <summary>An axis of whole decades, so that even a flat curve has labels on both sides.</summary>
    private static LogarithmicAxis Decades(IReadOnlyList<DataPoint> points)
    {
        double lowest = Math.Floor(Math.Log10(points.Min(point => point.Y)));
        double highest = Math.Max(lowest + 1, Math.Ceiling(Math.Log10(points.Max(point => point.Y))));
        return new()
        {
            Title = "Relative step",
            Minimum = Math.Pow(10, lowest - 0.1),
            Maximum = Math.Pow(10, highest + 0.1),
            StringFormat = "0e0"
        };
    }
}
