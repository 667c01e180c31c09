using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace HpSparse.Experiments;

/// <summary>One plot of a figure.</summary>
internal sealed class Panel
{
    public Panel(string title, Axis x, Axis y)
    {
        x.Position = AxisPosition.Bottom;
        y.Position = AxisPosition.Left;
        Model = new PlotModel
        {
            Title = title,
            TitleFontSize = 14,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Background = OxyColors.White,
            Culture = CultureInfo.InvariantCulture,
            Padding = new OxyThickness(6, 8, 6, 8),
            Axes = { x, y },
            Legends =
            {
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.BottomCenter,

                    // Columns of three, so that neighbouring panels are equally high.
                    LegendOrientation = LegendOrientation.Vertical,
                    LegendMaxHeight = 64,
                    LegendPadding = 4,
                    LegendFontSize = 11.5,
                    LegendSymbolLength = 22,
                    LegendColumnSpacing = 0,
                    LegendLineSpacing = 4,
                },
            },
        };
    }

    public PlotModel Model { get; }

    /// <summary>An axis with a little room beyond its ends, so that markers there are whole.</summary>
    public static Axis Linear(string? title, double from, double to, double step) =>
        Dress(new LinearAxis { Minimum = from - (0.03 * (to - from)), Maximum = to + (0.03 * (to - from)), MajorStep = step }, title);

    public static Axis Logarithmic(string title, double from, double to) =>
        Dress(new LogarithmicAxis { Minimum = from, Maximum = to, StringFormat = "0.#####" }, title);

    public static Axis Share() => Linear("share of trials", 0, 1, 0.25);

    /// <summary>Adds a line. One with no name stays out of the legend.</summary>
    public void Curve(string? name, Pen pen, IEnumerable<(double X, double Y)> points, double thickness = 1.6)
    {
        var curve = new LineSeries
        {
            Title = name,
            Color = pen.Colour,
            LineStyle = pen.Line,
            StrokeThickness = thickness,
            MinimumSegmentLength = 0,
            MarkerType = pen.Marker,
            MarkerSize = 3.5,
            MarkerStroke = pen.Colour,
            MarkerFill = pen.Line == LineStyle.Solid ? pen.Colour : OxyColors.Transparent,
        };
        curve.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        Model.Series.Add(curve);
    }

    /// <summary>Adds a dashed vertical line.</summary>
    public void Mark(double x, Pen pen) =>
        Model.Annotations.Add(new LineAnnotation
        {
            Type = LineAnnotationType.Vertical,
            X = x,
            Color = pen.Colour,
            LineStyle = LineStyle.Dash,
            StrokeThickness = 1.2,
        });

    private static Axis Dress(Axis axis, string? title)
    {
        axis.Title = title;
        axis.AxisTitleDistance = 7;
        axis.MinorTickSize = 0;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(230, 230, 230);
        return axis;
    }
}
