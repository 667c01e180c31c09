using System.Globalization;
using System.Numerics.Tensors;
using HpSparse.Formats;
using HpSparse.Formats.Pictures;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace HpSparse.Cli.Plots;

/// <summary>The panels that figures are made of, in one style.</summary>
internal static class Panel
{
    /// <summary>The room that a picture's title and padding take.</summary>
    public const double PictureMargin = 46;

    // Okabe and Ito's colours, which stay apart for colour-blind readers.
    public static readonly OxyColor Blue = OxyColor.FromRgb(0, 114, 178);
    public static readonly OxyColor Orange = OxyColor.FromRgb(230, 159, 0);

    private static readonly OxyColor Frame = OxyColor.FromRgb(150, 150, 150);
    private static readonly OxyColor Grid = OxyColor.FromRgb(232, 232, 232);

    public static PlotModel Chart(string title, string xTitle, string yTitle, params LineSeries[] lines) =>
        Chart(title, xTitle, new LinearAxis { Title = yTitle }, lines);

    public static PlotModel Chart(string title, string xTitle, Axis yAxis, params LineSeries[] lines) =>
        Chart(title, new LinearAxis { Title = xTitle, MinimumMajorStep = 1, StringFormat = "0" }, yAxis, lines);

    public static PlotModel Chart(string title, Axis xAxis, Axis yAxis, params LineSeries[] lines)
    {
        PlotModel model = Create(title);
        model.PlotMargins = new(72, double.NaN, 20, double.NaN);
        xAxis.Position = AxisPosition.Bottom;
        xAxis.TicklineColor = Frame;
        xAxis.MinorTickSize = 0;
        xAxis.AxisTitleDistance = 8;
        model.Axes.Add(xAxis);
        yAxis.Position = AxisPosition.Left;
        yAxis.TicklineColor = Frame;
        yAxis.MinorTickSize = 0;
        yAxis.MajorGridlineStyle = LineStyle.Solid;
        yAxis.MajorGridlineColor = Grid;
        yAxis.MinimumPadding = yAxis.MaximumPadding = 0.05;
        yAxis.IntervalLength = 40;
        yAxis.AxisTitleDistance = 20;
        model.Axes.Add(yAxis);
        Array.ForEach(lines, model.Series.Add);
        if (lines.Length > 1)
        {
            model.Legends.Add(new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopRight,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendMargin = 0,

                // With less, the last letter is clipped.
                LegendPadding = 12,
            });
        }

        return model;
    }

    public static LineSeries Line(string title, IEnumerable<DataPoint> points, OxyColor color, double thickness = 1.25)
    {
        var line = new LineSeries { Title = title, Color = color, StrokeThickness = thickness, LineJoin = LineJoin.Round };

        // By default points within two pixels are dropped, which makes a spike lean.
        line.MinimumSegmentLength = 0.25;
        line.Points.AddRange(points);
        line.MarkerFill = color;
        line.MarkerType = line.Points.Count == 1 ? MarkerType.Circle : MarkerType.None;
        return line;
    }

    /// <summary>
    /// A signal's samples. Of a long one only each stretch's extremes are kept, so the file stays small and no spike is lost.
    /// </summary>
    public static List<DataPoint> Samples(ReadOnlySpan<double> values)
    {
        var points = new List<DataPoint>();
        foreach ((int start, int end) in Stretches(values.Length))
        {
            ReadOnlySpan<double> part = values[start..end];
            int[] extremes = [TensorPrimitives.IndexOfMin(part), TensorPrimitives.IndexOfMax(part)];
            foreach (int index in extremes.Distinct().Order())
            {
                points.Add(new(start + index, part[index]));
            }
        }

        return points;
    }

    /// <summary>Cuts a signal into no more pieces than a panel can tell apart.</summary>
    public static IEnumerable<(int Start, int End)> Stretches(int length)
    {
        const int MostStretches = 2048;
        int stretch = (length + MostStretches - 1) / MostStretches;
        for (int start = 0; start < length; start += stretch)
        {
            yield return (start, Math.Min(start + stretch, length));
        }
    }

    /// <summary>The samples that are not NaN, as dots; of a long signal an even choice of them.</summary>
    public static LineSeries Dots(string title, double[] values)
    {
        const int MostDots = 2048;
        int stride = 1 + (values.Length / MostDots);
        IEnumerable<DataPoint> points = values.Select((value, index) => new DataPoint(index, value)).Where(point => !double.IsNaN(point.Y));
        LineSeries dots = Line(title, points.Where((_, index) => index % stride == 0), OxyColors.Black, thickness: 0);
        dots.MarkerType = MarkerType.Circle;
        dots.MarkerSize = 1;
        return dots;
    }

    /// <summary>
    /// An image from <paramref name="black"/> to <paramref name="white"/>, as large as fits in a square of <paramref name="side"/>.
    /// </summary>
    public static PlotModel Picture(string title, DenseArray image, double black, double white, double side)
    {
        double gain = white > black ? byte.MaxValue / (white - black) : 0;
        using var png = new MemoryStream();
        double[] greys = Array.ConvertAll(image.Values, value => double.IsNaN(value) ? 0 : (value - black) * gain);
        PngFormat.Write(png, image with { Values = greys });

        int width = image.Columns / image.Depth;
        double scale = side / Math.Max(image.Rows, width);
        PlotModel model = Create(title);
        model.PlotAreaBorderThickness = new(0);
        model.Axes.Add(new LinearAxis { Position = AxisPosition.Bottom, IsAxisVisible = false });
        model.Axes.Add(new LinearAxis { Position = AxisPosition.Left, IsAxisVisible = false });
        model.Annotations.Add(new ImageAnnotation
        {
            ImageSource = new OxyImage(png.ToArray()),
            Width = new(width * scale, PlotLengthUnit.ScreenUnits),
            Height = new(image.Rows * scale, PlotLengthUnit.ScreenUnits),
        });
        return model;
    }

    private static PlotModel Create(string title) => new()
    {
        Title = title,
        TitleFontSize = 14,

        // The text measurer knows this name, and every platform has a font with its widths.
        DefaultFont = "Arial",
        Culture = CultureInfo.InvariantCulture,
        PlotAreaBorderColor = Frame,
    };
}
