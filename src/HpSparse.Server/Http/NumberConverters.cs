using System.Text.Json;
using System.Text.Json.Serialization;

namespace HpSparse.Server.Http;

/// <summary>Reads null as NaN. A list of nullable doubles would take twice the memory.</summary>
internal sealed class GapConverter : JsonConverter<double>
{
    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble();

    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) => throw new NotSupportedException();
}

/// <summary>Reads a list of lists of numbers, or one list of numbers as the only one of them.</summary>
internal sealed class WeightsConverter : JsonConverter<double[][]>
{
    public override double[][] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        Utf8JsonReader ahead = reader;
        try
        {
            return ahead.TokenType == JsonTokenType.StartArray && ahead.Read() && ahead.TokenType == JsonTokenType.StartArray
                ? Array.ConvertAll(JsonSerializer.Deserialize<double[]?[]>(ref reader, options)!, list => list ?? [])
                : [JsonSerializer.Deserialize<double[]>(ref reader, options)!];
        }
        catch (JsonException error)
        {
            // Its path starts at this value, and so would not say which it is.
            throw new JsonException(
                $"weights must be a list of numbers, or a list of such lists. The fault is at $.weights{error.Path?[1..]}.", error);
        }
    }

    public override void Write(Utf8JsonWriter writer, double[][] value, JsonSerializerOptions options) => throw new NotSupportedException();
}
