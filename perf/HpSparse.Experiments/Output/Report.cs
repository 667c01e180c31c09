using System.Globalization;

namespace HpSparse.Experiments;

/// <summary>How thorough a run is, and where its results go.</summary>
/// <param name="Folder">For the tables and figures.</param>
/// <param name="Quick">Whether to run only a few trials at a few points.</param>
/// <param name="TrialCount">Overrides the number of trials at each point.</param>
/// <param name="Log">For progress.</param>
internal sealed record Report(string Folder, bool Quick, int? TrialCount, TextWriter Log)
{
    private const int QuickTrials = 2;

    public int Trials(int full) => TrialCount ?? (Quick ? QuickTrials : full);

    /// <summary>The points of a sweep; in a quick run, its ends and its middle.</summary>
    public int[] Points(params int[] full) => Quick ? [full[0], full[full.Length / 2], full[^1]] : full;

    public void Progress(string line) => Log.WriteLine(line);

    /// <summary>Writes a CSV file, with four significant digits.</summary>
    public void Table(string name, string header, IEnumerable<object?[]> rows) =>
        Write($"{name}.csv", string.Join('\n', [header, .. rows.Select(row => string.Join(',', row.Select(Cell)))]));

    /// <summary>Writes an SVG file with the panels in reading order, two to a row.</summary>
    public void Figure(string name, int panelHeight, params Panel[] panels) => Write($"{name}.svg", Svg.Grid(panels, panelHeight));

    private static string? Cell(object? value) =>
        value is double number ? number.ToString("g4", CultureInfo.InvariantCulture) : value?.ToString();

    private void Write(string file, string text)
    {
        string path = Path.Combine(Folder, file);
        File.WriteAllText(path, text + '\n');
        Progress($"  wrote {path}");
    }
}
