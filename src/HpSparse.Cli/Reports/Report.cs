using System.Text.Json;
using System.Text.Json.Nodes;
using HpSparse.Formats;

namespace HpSparse.Cli.Reports;

/// <summary>What a command found, both for people and for programs.</summary>
internal sealed class Report
{
    private readonly List<(string Label, string Text)> _lines = [];

    public JsonObject Json { get; } = [];

    public bool IsSolved { get; set; } = true;

    /// <summary>Reasons to distrust a result that counts as solved. They go to standard error, beside either form of the report.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Printed for people in place of the summary, when the result has no file to go to.</summary>
    public Action<TextWriter>? Listing { get; set; }

    public static string Duration(TimeSpan time) => time.TotalSeconds < 1 ? $"{time.TotalMilliseconds:F1} ms" : $"{time.TotalSeconds:F2} s";

    public void Say(string label, string text) => _lines.Add((label, text));

    /// <summary>Several lines under one label.</summary>
    public void Say(string label, IEnumerable<string> lines) => _lines.AddRange(lines.Select((text, row) => (row == 0 ? label : "", text)));

    public void SayWritten(params OutputFile?[] files)
    {
        string names = string.Join(", ", files.OfType<OutputFile>().Select(file => file.Name));
        if (names.Length > 0)
        {
            Say("Wrote", names);
        }
    }

    /// <summary>Says how to keep an estimate that went nowhere.</summary>
    public void RemindOfOutput(bool isIdle)
    {
        if (isIdle)
        {
            Say("Wrote", "nothing; add -o FILE to keep the estimate");
        }
    }

    public void Print(TextWriter output, bool asJson)
    {
        if (asJson)
        {
            output.WriteLine(Json.ToJsonString(new JsonSerializerOptions { WriteIndented = true }));
        }
        else if (Listing is not null)
        {
            Listing(output);
        }
        else
        {
            int width = _lines.Max(line => line.Label.Length) + 2;
            _lines.ForEach(line => output.WriteLine(line.Label.PadRight(width) + line.Text));
        }
    }
}
