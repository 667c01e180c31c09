using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace HpSparse.Server.Models;

/// <summary>
/// A model as it is stored: this as one line of JSON, followed by an uploaded matrix as it came. That is a stored format.
/// </summary>
/// <param name="Name">Its name.</param>
/// <param name="Revision">New with each PUT.</param>
/// <param name="Options">The members of the request's object, with their values as text.</param>
/// <param name="Rows">Those of the matrix, once it has been read.</param>
/// <param name="Columns">Likewise.</param>
[GenerateSerializer]
[Immutable]
[Alias("definition")]
internal sealed record ModelDefinition(string Name, Guid Revision, Dictionary<string, string> Options, int Rows = 0, int Columns = 0)
{
    /// <summary>JSON may spell a byte of the options in six.</summary>
    public const int MostBytes = 8 * Bounds.OptionsBytes;

    private const int CurrentVersion = 1;

    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerDefaults.Web) { RespectRequiredConstructorParameters = true, RespectNullableAnnotations = true };

    /// <summary>Null for the empty value of a model that does not exist.</summary>
    public static ModelDefinition? Parse(string name, ReadOnlySpan<byte> stored)
    {
        try
        {
            JsonNode? line = stored.IsEmpty ? null : JsonNode.Parse(stored[..Math.Max(0, stored.IndexOf((byte)'\n'))]);
            return line is null ? null
                : (int?)line["version"] == CurrentVersion ? line.Deserialize<ModelDefinition>(Json)
                : throw Unreadable($"is stored in version {line["version"]}, and this server reads version {CurrentVersion}");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw Unreadable("is damaged in its store");
        }

        RefusalException Unreadable(string cause) => new(HttpStatusCode.InternalServerError, $"The model '{name}' {cause}.");
    }

    public static ArraySegment<byte> MatrixIn(byte[] stored) => new ArraySegment<byte>(stored)[(Array.IndexOf(stored, (byte)'\n') + 1)..];

    public byte[] Store(ReadOnlySpan<byte> matrix)
    {
        JsonObject line = JsonSerializer.SerializeToNode(this, Json)!.AsObject();
        line.Insert(0, "version", CurrentVersion);
        return [.. JsonSerializer.SerializeToUtf8Bytes(line), (byte)'\n', .. matrix];
    }
}
