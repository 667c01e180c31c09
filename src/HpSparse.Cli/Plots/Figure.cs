using OxyPlot;

namespace HpSparse.Cli.Plots;

/// <summary>Rows of panels in one SVG.</summary>
internal sealed class Figure
{
    public const double Width = 960;

    private readonly List<(double Height, PlotModel[] Panels)> _rows = [];

    public void AddRow(double height, params PlotModel[] panels) => _rows.Add((height, panels));

    public void Write(Stream stream)
    {
        double height = _rows.Sum(row => row.Height);

        // OxyPlot's own SVG exporter measures text this way; the notice is about writing PDF.
#pragma warning disable CS0618
        var textMeasurer = new PdfRenderContext(Width, height, OxyColors.White);
#pragma warning restore CS0618

        // The context closes the stream that it is given.
        using var buffer = new MemoryStream();
        using (var context = new SvgRenderContext(
            buffer, Width, height, isDocument: true, textMeasurer, OxyColors.White, useVerticalTextAlignmentWorkaround: true))
        {
            double top = 0;
            foreach ((double rowHeight, PlotModel[] panels) in _rows)
            {
                double width = Width / panels.Length;
                foreach ((int index, IPlotModel panel) in panels.Index())
                {
                    panel.Update(updateData: true);
                    panel.Render(context, new OxyRect(index * width, top, width, rowHeight));
                }

                top += rowHeight;
            }

            context.Complete();
            context.Flush();
        }

        stream.Write(buffer.ToArray());
    }
}
