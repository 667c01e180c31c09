using System.Text;
using OxyPlot;

namespace HpSparse.Experiments;

/// <summary>Sets panels side by side in one picture.</summary>
internal static class Svg
{
    private const int PanelWidth = 480;

    public static string Grid(Panel[] panels, int panelHeight)
    {
        // A lone panel takes a whole row.
        int across = Math.Min(2, panels.Length), width = 2 * PanelWidth, height = (panels.Length + 1) / 2 * panelHeight;
        var exporter = new SvgExporter
        {
            Width = width / across,
            Height = panelHeight,
            IsDocument = false,
            UseVerticalTextAlignmentWorkaround = true,
            TextMeasurer = new GenerousMeasurer(),
        };
        var picture = new StringBuilder(
            $"""<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">""");
        for (int i = 0; i < panels.Length; i++)
        {
            // Every export numbers its clip paths from 1.
            string panel = exporter.ExportToString(panels[i].Model)
                .Replace("id=\"clipPath", $"id=\"panel{i}clip", StringComparison.Ordinal)
                .Replace("#clipPath", $"#panel{i}clip", StringComparison.Ordinal);
            picture.Append(
                FormattableString.Invariant($"\n<g transform=\"translate({i % across * PanelWidth} {i / across * panelHeight})\">\n"));
            picture.Append(panel[panel.IndexOf("<svg", StringComparison.Ordinal)..].ReplaceLineEndings("\n")).Append("\n</g>");
        }

        return picture.Append("\n</svg>").ToString();
    }

    /// <summary>The viewer chooses the font, so text is given room for a wide one. OxyPlot's own estimate cuts legends short.</summary>
    private sealed class GenerousMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.56 * fontSize * (text.Length + 1), 1.15 * fontSize);
    }
}
