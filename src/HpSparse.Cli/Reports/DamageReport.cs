using System.Text.Json.Nodes;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Reports;

/// <summary>Tells what was lost, clipped and taken for wild. It speaks only of what the user has declared.</summary>
/// <param name="damage">What was known before the solve.</param>
/// <param name="outliers">What the solver found, for each measurement; empty if none were allowed.</param>
internal sealed class DamageReport(Damage damage, ReadOnlyMemory<bool> outliers)
{
    private const int MostRowsShown = 10;

    public bool HasWeights => damage.Described.HasWeights;

    /// <summary>How much a measurement counts in a residual: not at all if it is lost, wild or clipped.</summary>
    public double WeightOf(int index) =>
        damage.IsClipped(index) || (!outliers.IsEmpty && outliers.Span[index]) ? 0 : damage.WeightOf(index);

    public void AddTo(Report report)
    {
        DenseArray y = damage.Measurements;
        if (damage.Described.AllowsMissing || damage.Lost > 0)
        {
            report.Say("Lost", Share(damage.Lost));
        }

        if (damage.Described.ClipLevel is { } level)
        {
            // A level just above the true one, as after rounding, would otherwise pass unnoticed.
            string peak = damage.Clipped > 0 ? "" : $"; the largest is {y.Values.Max(Math.Abs)}";
            report.Say("Clipped", $"{Share(damage.Clipped)}, at {level}{peak}");
        }

        if (damage.Described.AllowsOutliers)
        {
            int[][] rows = [.. Enumerable.Range(0, y.Rows).Select(OutliersOf)];
            for (int problem = 0; problem < rows.Length; problem++)
            {
                report.Json["results"]![problem]!["outliers"] = new JsonArray([.. rows[problem].Select(row => (JsonNode)row)]);
            }

            report.Say("Outliers", Share(outliers.Span.Count(true)) + Listing(rows));
        }
    }

    private static string Listing(int[][] rows) => rows switch
    {
        _ when Array.TrueForAll(rows, problem => problem is []) => "",
        [{ Length: <= MostRowsShown } only] => $": {string.Join(", ", only)}, counted from 0",
        _ => "; --json lists them",
    };

    private int[] OutliersOf(int problem)
    {
        int length = damage.Measurements.Columns;
        return [.. Enumerable.Range(0, length).Where(row => outliers.Span[(problem * length) + row]).Select(damage.PlaceOf)];
    }

    private string Share(int count) => $"{(count == 0 ? "none" : count)} of {Plural.Of(damage.Measurements.Count, "measurement")}";
}
