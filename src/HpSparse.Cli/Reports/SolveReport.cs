using System.Text.Json.Nodes;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Reports;

/// <summary>The summary and the JSON of a solve.</summary>
internal static class SolveReport
{
    public static Report Create(Method method, ProblemSummary problem, Solution solution, DenseArray? truth, NamedEntry[]? entries = null)
    {
        SolveResult[] results = solution.Watch.Results;
        truth = truth?.Widen(solution.Signals.Parts);
        DenseArray signals = solution.Signals.Widen(truth?.Parts ?? 1);
        double[]? ratios = truth is null ? null : [.. results.Select((_, row) => Decibels.SignalToError(truth.Row(row), signals.Row(row)))];
        var report = new Report { IsSolved = results.All(result => result.IsSolved) };
        report.Json["method"] = ValueSyntax.NameOf(method);
        report.Json["precision"] = ValueSyntax.NameOf(problem.Precision);
        report.Json["rows"] = problem.Rows;
        report.Json["columns"] = problem.Columns;
        report.Json["prepareSeconds"] = solution.Watch.PrepareTime.TotalSeconds;
        report.Json["solveSeconds"] = solution.SolveTime.TotalSeconds;
        report.Json["results"] = new JsonArray([.. results.Select((result, row) => ToJson(result, ratios?[row]))]);

        string basis = problem.Basis is { } kind ? $", {ValueSyntax.NameOf(kind)} basis" : "";
        string unknowns = Plural.Of(problem.Columns, solution.Signals.IsComplex ? "complex unknown" : "unknown");
        report.Say("Problem", $"{Plural.Of(problem.Rows, "measurement")}, {unknowns}{basis}");
        solution.Damage?.AddTo(report);
        report.Say("Method", $"{ValueSyntax.NameOf(method)}, {ValueSyntax.NameOf(problem.Precision)} precision");
        report.Say("Status", DescribeStatus(results));
        SayRange(report, "Iterations", results, result => result.Iterations, "0");
        SayRange(report, "Residual", results, result => result.RelativeResidual, "0.0e0", " of the measurements");
        SayRange(report, "Support", results, result => result.SupportSize, "0", " likely present");
        string noisy = solution.Damage is { HasWeights: true } ? "a measurement of weight 1" : "each measurement";
        SayRange(report, "Noise", results, NoiseUnlessExact, "0.0e0", $" in {noisy}, estimated");
        SayRange(report, "Intercept", results, result => result.Intercept, "G6");
        SayRange(report, "Imaginary part", results, result => result.ImaginaryIntercept, "G6", " of the intercept");
        SayError(report, results);
        if (entries is not null)
        {
            report.Json["results"]![0]!["entries"] = new JsonArray([.. entries.Select(entry => entry.ToJson())]);
            report.Say("Entries", EntryTable.Lines(entries));
        }

        report.Warnings.AddRange(SolveWarnings.Of(results, problem.Columns, method));
        if (truth is not null)
        {
            SayQuality(report, truth, signals, problem.IsImage);
        }

        report.Say("Time", $"{Report.Duration(solution.Watch.PrepareTime)} to prepare, {Report.Duration(solution.SolveTime)} to solve");
        return report;
    }

    private static JsonObject ToJson(SolveResult result, double? ratio)
    {
        JsonObject json = ResultJson.Of(result);
        if (ratio is not null)
        {
            json["snrDb"] = ResultJson.Number(ratio);
        }

        return json;
    }

    private static string DescribeStatus(SolveResult[] results)
    {
        if (results is not [SolveResult only])
        {
            IEnumerable<string> tally =
                results.CountBy(result => result.Status).OrderBy(pair => pair.Key).Select(pair => $"{pair.Value} {pair.Key}");
            return $"{results.Length} problems: {string.Join(", ", tally)}";
        }

        string meaning = only.Status switch
        {
            SolveStatus.Exact => "a sparse signal fits the measurements to rounding, and has no rival",
            SolveStatus.Converged => "the iteration settled",
            SolveStatus.IterationLimit => "not settled; the estimate is the last one",
            SolveStatus.TimeLimit => "out of time; the estimate is the last one",
            SolveStatus.Cancelled => "interrupted; the estimate is the last one",
            _ => "the estimate is of no use; lower --mu or --kappa, or rescale the data",
        };
        return $"{only.Status}: {meaning}";
    }

    /// <summary>A range over some of the problems must not pass for that of all.</summary>
    private static void SayError(Report report, SolveResult[] results)
    {
        int unknown = Array.FindAll(results, result => result.EstimatedError is null).Length;
        if (unknown == results.Length)
        {
            report.Say("Error", "unknown");
            return;
        }

        string others = unknown == 0 ? "" : $"; unknown for {unknown} of {results.Length} problems";
        SayRange(report, "Error", results, result => result.EstimatedError, "0.0e0", $" of the signal, estimated{others}");
    }

    private static double? NoiseUnlessExact(SolveResult result) => result.Status == SolveStatus.Exact ? null : result.NoiseLevel;

    /// <summary>A plain loop, because compiling a query over doubles takes longer than a small solve.</summary>
    private static void SayRange(
        Report report, string label, SolveResult[] results, Func<SolveResult, double?> read, string format, string unit = "")
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        foreach (SolveResult result in results)
        {
            least = Math.Min(least, read(result) ?? least);
            most = Math.Max(most, read(result) ?? most);
        }

        if (least <= most)
        {
            report.Say(label, (Format(least) == Format(most) ? Format(least) : $"{Format(least)} to {Format(most)}") + unit);
        }

        string Format(double end) => end == 0 ? "0" : end.ToString(format, null);
    }

    private static void SayQuality(Report report, DenseArray truth, DenseArray estimate, bool isImage)
    {
        report.Say("SNR", $"{Decibels.Describe(Decibels.SignalToError(truth.Values, estimate.Values))} against the truth");
        if (isImage)
        {
            double peak = truth.Plotted().Values.Max(Math.Abs);
            double error = Decibels.Power(truth.Plotted().Values, estimate.Plotted().Values);
            report.Say("PSNR", $"{Decibels.Describe(Decibels.Power([peak]) - error)} at a peak of {peak:G5}");
        }
    }
}
