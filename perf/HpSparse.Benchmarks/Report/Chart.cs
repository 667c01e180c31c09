using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace HpSparse.Benchmarks.Report;

/// <summary>Every speed-up that has a target, on a logarithmic axis.</summary>
internal static class Chart
{
    public static string Svg(IEnumerable<Row> table)
    {
        Row[] rows = [.. table.Where(row => row.Any is { IsSpeedUp: true, Target: not null, Value: not null })];
        double[] values =
            [1, .. rows.SelectMany(row => new[] { row.InDouble?.Value, row.InSingle?.Value, row.Any.Target!.Bound }).OfType<double>()];
        var model = new PlotModel
        {
            Background = OxyColors.White,
            DefaultFont = "Helvetica, Arial, sans-serif",
            PlotAreaBorderColor = OxyColors.LightGray,
        };

        // The exporter has no font metrics to fit the labels by.
        model.PlotMargins =
            new OxyThickness(left: 6 * rows.Select(row => Label(row.Any).Length).DefaultIfEmpty().Max(), top: 0, right: 10, bottom: 50);
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopRight,
            LegendOrientation = LegendOrientation.Horizontal,
        });
        model.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Left,
            Minimum = -0.6,
            Maximum = rows.Length - 0.4,
            StartPosition = 1,
            EndPosition = 0,
            MajorStep = 1,
            TickStyle = TickStyle.None,
            MajorGridlineStyle = LineStyle.Dot,
            LabelFormatter = position => rows.ElementAtOrDefault((int)Math.Round(position)) is { } row ? Label(row.Any) : "",
        });

        // The axis holds log₂, which puts a labelled line at every doubling.
        model.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Bottom,
            Title = "Times as fast",
            Minimum = Math.Log2(values.Min()) - 0.3,
            Maximum = Math.Log2(values.Max()) + 0.3,
            MajorStep = 1,
            TickStyle = TickStyle.None,
            AxisTickToLabelDistance = 14,
            MajorGridlineStyle = LineStyle.Solid,
            ExtraGridlines = [0],
            LabelFormatter = power => $"{Math.Pow(2, power)}",
        });
        model.Series.Add(Points("double", rows.Select(row => row.InDouble?.Value), MarkerType.Circle, OxyColor.FromRgb(0, 114, 178)));
        model.Series.Add(Points("float", rows.Select(row => row.InSingle?.Value), MarkerType.Diamond, OxyColor.FromRgb(230, 159, 0)));
        model.Series.Add(Points("target", rows.Select(row => (double?)row.Any.Target!.Bound), MarkerType.Plus, OxyColors.Black));
        return SvgExporter.ExportToString(model, width: 960, height: 110 + (22 * rows.Length), isDocument: true);
    }

    private static string Label(Finding finding) => $"{finding.Work} vs {finding.Measure.Replace("Speed-up over ", "")}".Replace("`", "");

    private static ScatterSeries Points(string title, IEnumerable<double?> values, MarkerType marker, OxyColor colour)
    {
        var series = new ScatterSeries { Title = title, MarkerType = marker, MarkerFill = colour, MarkerStroke = colour, MarkerSize = 4.5 };
        series.Points.AddRange(values.Index().Where(value => value.Item is not null).Select(
            value => new ScatterPoint(Math.Log2(value.Item!.Value), value.Index)));
        return series;
    }
}
