using System.Text.Json.Nodes;
using HpSparse.Cli.Verbs;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Reports;

/// <summary>The summary and the JSON of <c>hpsparse tones</c>.</summary>
internal static class TonesReport
{
    /// <summary>An SNR of 10 dB.</summary>
    private const double LargeError = 0.3;

    public static Report Create(ToneSamples samples, FoundTones found, SolveWatch watch)
    {
        (ToneSolver<double> solver, _, SolveResult result) = found;
        TimeSpan solveTime = watch.SolveTime;
        var report = new Report { IsSolved = result.IsSolved };
        report.Json["samples"] = samples.Positions.Length;
        report.Json["minFrequency"] = solver.MinFrequency;
        report.Json["maxFrequency"] = solver.MaxFrequency;
        report.Json["prepareSeconds"] = watch.PrepareTime.TotalSeconds;
        report.Json["solveSeconds"] = solveTime.TotalSeconds;
        report.Json["results"] = new JsonArray([.. Enumerable.Range(0, found.Snapshots).Select(snapshot => ToJson(found, snapshot))]);

        string count = Plural.Of(samples.Positions.Length, samples.File.IsComplex ? "complex sample" : "real sample");
        report.Say("Signal", found.Snapshots == 1 ? count : $"{found.Snapshots} snapshots of {count}");
        report.Say("Band", $"{solver.MinFrequency:G6} to {solver.MaxFrequency:G6} cycles a {(samples.HasPositions ? "unit" : "sample")}");
        report.Say("Status", $"{result.Status}: {Meaning(result.Status)}");
        report.Say("Tones", found.Count == 0 ? ["none stands out from the noise"] : Table(found, samples.SampleRate));
        if (found.Snapshots == 1 && result.Intercept is { } level)
        {
            report.Say("Level", $"{level:G6}");
        }

        if (result is { NoiseLevel: > 0 and double noise, EstimatedError: double error })
        {
            report.Say("Noise", $"{noise:0.0e0} in each sample, estimated");
            report.Say("Error", found.Count == 0 ? [] : [$"{error:0.0e0} of the signal, estimated"]);
        }

        report.Say("Time", $"{Report.Duration(watch.PrepareTime)} to prepare, {Report.Duration(solveTime)} to solve");
        if (found.Count > 0 && result is { IsSolved: true, EstimatedError: > LargeError })
        {
            report.Warnings.Add($"the fit may be off by about {100 * result.EstimatedError:F0}% of the signal. "
                + "The samples are too few or too noisy, or their positions let other frequencies fit as well.");
        }

        return report;
    }

    private static JsonObject ToJson(FoundTones found, int snapshot)
    {
        JsonObject json = ResultJson.Of(found.Result with { Intercept = found.LevelOf(snapshot) });
        json["tones"] = new JsonArray([.. found.Of(snapshot).Select(tone => new JsonObject
        {
            ["frequency"] = tone.Frequency,
            ["amplitude"] = ResultJson.Number(tone.Amplitude.Magnitude),
            ["phase"] = tone.Amplitude.Phase,
            ["frequencyDeviation"] = ResultJson.Number(tone.FrequencyDeviation),
        })]);
        return json;
    }

    private static string Meaning(SolveStatus status) => status switch
    {
        SolveStatus.Exact => "the signal is constant",
        SolveStatus.Converged => "no further tone stands out",
        SolveStatus.IterationLimit => "there are more tones than these; raise --max-tones",
        SolveStatus.Cancelled => "interrupted; these are the tones so far",
        _ => "the amplitudes are too large for a double; rescale the data",
    };

    /// <summary>Snapshots have a phase each, which is left to the JSON.</summary>
    private static IEnumerable<string> Table(FoundTones found, int? sampleRate)
    {
        Tone[] tones = found.Of(snapshot: 0);
        (string Heading, bool IsShown, Func<Tone, int, string> Cell)[] columns =
        [
            ("Frequency", true, (tone, _) => ToItsDeviation(tone, scale: 1)),
            ("Deviation", true, (tone, _) => $"{tone.FrequencyDeviation:0.0e0}"),
            ("Hz", sampleRate is not null, (tone, _) => ToItsDeviation(tone, sampleRate ?? 1)),
            ("Amplitude", true, (_, index) => $"{found.Size(index):G4}"),
            ("Phase", found.Snapshots == 1, (tone, _) => $"{tone.Amplitude.Phase:F3}"),
        ];
        IEnumerable<IEnumerable<string>> padded =
            from column in columns
            where column.IsShown
            let cells = tones.Select(column.Cell).Prepend(column.Heading).ToArray()
            select cells.Select(cell => cell.PadLeft(cells.Max(other => other.Length)));
        return padded.Aggregate((left, right) => left.Zip(right, (start, cell) => $"{start}  {cell}"));
    }

    /// <summary>A frequency, down to the second digit of its deviation.</summary>
    private static string ToItsDeviation(Tone tone, double scale)
    {
        double frequency = scale * tone.Frequency;
        double digits = Math.Floor(Math.Log10(Math.Abs(frequency))) - Math.Floor(Math.Log10(scale * tone.FrequencyDeviation)) + 2;
        return frequency.ToString($"G{double.MaxNumber(2, Math.Min(digits, 15))}", null);
    }
}
