using System.Numerics;
using System.Text.Json.Nodes;
using HpSparse.Formats.Models;

namespace HpSparse.Cli.Reports;

/// <summary>A named column of A.</summary>
/// <param name="Name">Its heading.</param>
/// <param name="Spread">The standard deviation of its values, by which entries in different units can be compared.</param>
internal sealed record Predictor(string Name, double Spread);

/// <summary>What a solve found for a named column. Only the default solver gives a deviation and a probability.</summary>
internal sealed record NamedEntry(Predictor Column, Complex Value, bool IsComplex, double? Deviation, double? Probability)
{
    /// <summary>How much of the variation of y it stands for.</summary>
    public double Effect => Value.Magnitude * Column.Spread;

    public static NamedEntry[] Of(Predictor[] columns, Solution solution) => [.. columns.Select((column, index) =>
    {
        Span<double> parts = solution.Signals.At(0, index);
        return new NamedEntry(
            column,
            new(parts[0], solution.Signals.IsComplex ? parts[1] : 0),
            solution.Signals.IsComplex,
            solution.Uncertainty?.Deviation.Values[index],
            solution.Uncertainty?.Probability.Values[index]);
    })];

    public JsonObject ToJson()
    {
        var json = new JsonObject { ["name"] = Column.Name, ["value"] = Value.Real };
        if (IsComplex)
        {
            json["imaginaryValue"] = Value.Imaginary;
        }

        json["deviation"] = ResultJson.Number(Deviation);
        json["probability"] = Probability;
        return json;
    }
}
