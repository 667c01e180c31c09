using System.Text.Json.Nodes;

namespace HpSparse.Formats.Models;

/// <summary>The fields of a result, as the command prints them and the server sends them.</summary>
internal static class ResultJson
{
    public static JsonObject Of(SolveResult result)
    {
        var json = new JsonObject
        {
            ["status"] = result.Status.ToString(),
            ["iterations"] = result.Iterations,
            ["relativeResidual"] = Number(result.RelativeResidual),
            ["supportSize"] = result.SupportSize,
            ["noiseLevel"] = Number(result.NoiseLevel),
            ["estimatedError"] = Number(result.EstimatedError),
        };
        if (result.Intercept is not null)
        {
            json["intercept"] = Number(result.Intercept);
        }

        if (result.ImaginaryIntercept is not null)
        {
            json["imaginaryIntercept"] = Number(result.ImaginaryIntercept);
        }

        return json;
    }

    /// <summary>JSON has null where there is no finite value.</summary>
    public static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
