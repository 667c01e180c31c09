using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace HpSparse.Server.Storage;

/// <summary>
/// A model as one value: a line of JSON, and then an uploaded matrix as it came. The line ends in two checksums, the matrix's and
/// its own, unless release 1.1 wrote it. Whatever is not such a value throws <see cref="InvalidDataException"/>.
/// </summary>
internal static class StoredForm
{
    /// <summary>JSON may spell a byte of the options in six.</summary>
    public const int MostLineBytes = 8 * Bounds.OptionsBytes;

    public const int MostBytes = MostLineBytes + Bounds.UploadBytes;

    private const int Version = 1;
    private const string VersionName = "version", MatrixSumName = "matrixSha256", LineSumName = "lineSha256";

    private static readonly int SealBytes = Seal([]).Length;

    /// <summary>Strict, so that a line whose checksums have lost their names does not pass for one without.</summary>
    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerOptions.Strict) { PropertyNamingPolicy = JsonNamingPolicy.CamelCase };

    /// <summary>The line that goes before this matrix.</summary>
    public static byte[] LineFor(ModelDefinition definition, ReadOnlySpan<byte> matrix)
    {
        JsonObject members = JsonSerializer.SerializeToNode(definition, Json)!.AsObject();
        members.Insert(0, VersionName, Version);
        members[MatrixSumName] = SumOf(matrix);
        return Seal(JsonSerializer.SerializeToUtf8Bytes(members).AsSpan()[..^1]);
    }

    /// <summary>The start of a value, up to and with its first line feed.</summary>
    public static ReadOnlySpan<byte> LineOf(ReadOnlySpan<byte> value) =>
        value.IndexOf((byte)'\n') is >= 0 and int end ? value[..(end + 1)] : value;

    public static ModelDefinition ReadLine(ReadOnlySpan<byte> line) => Parse(line).Definition;

    public static (ModelDefinition Definition, ArraySegment<byte> Matrix) Read(byte[] value)
    {
        ReadOnlySpan<byte> line = LineOf(value);
        (ModelDefinition definition, string? sum) = Parse(line);
        ArraySegment<byte> matrix = new ArraySegment<byte>(value)[line.Length..];
        return sum is null || sum == SumOf(matrix) ? (definition, matrix) : throw Damaged("its matrix does not match its checksum");
    }

    private static (ModelDefinition Definition, string? MatrixSum) Parse(ReadOnlySpan<byte> line)
    {
        try
        {
            if (JsonNode.Parse(line) is not JsonObject members || !members.Remove(VersionName, out JsonNode? version))
            {
                throw Damaged("it has no version");
            }

            if ((int?)version != Version)
            {
                throw new InvalidDataException($"is stored in version {version}, and this server reads version {Version}");
            }

            bool isSealed = members.Remove(MatrixSumName, out JsonNode? matrixSum) | members.Remove(LineSumName);
            return !isSealed || (line.Length > SealBytes && line.SequenceEqual(Seal(line[..^SealBytes])))
                ? (members.Deserialize<ModelDefinition>(Json)!, (string?)matrixSum)
                : throw Damaged("its first line does not match its checksum");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException or FormatException)
        {
            throw Damaged("its first line is not the JSON of a model");
        }
    }

    /// <summary>Closes an open object with the checksum of all its bytes so far.</summary>
    private static byte[] Seal(ReadOnlySpan<byte> open) =>
        [.. open, .. Encoding.ASCII.GetBytes($",\"{LineSumName}\":\"{SumOf(open)}\"}}\n")];

    private static string SumOf(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private static InvalidDataException Damaged(string cause) => new($"is damaged: {cause}");
}
