using System.Buffers;
using System.IO.Pipelines;
using System.Net;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http.Features;

namespace HpSparse.Server.Http;

/// <summary>Reads what a request brings, within its bounds.</summary>
internal static partial class Bodies
{
    public const string Binary = "application/octet-stream";

    /// <summary>A body that announces too many bytes is refused before any is read, and any other as soon as it has them.</summary>
    public static async Task<byte[]> ReadAsync(HttpContext context, int mostBytes)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = mostBytes;
        PipeReader reader = context.Request.BodyReader;
        ReadResult read = await reader.ReadAsync(context.RequestAborted);
        while (!read.IsCompleted)
        {
            reader.AdvanceTo(read.Buffer.Start, read.Buffer.End);
            read = await reader.ReadAsync(context.RequestAborted);
        }

        byte[] body = read.Buffer.ToArray();
        reader.AdvanceTo(read.Buffer.End);
        return body;
    }

    public static string Checked(string name) => Name().IsMatch(name)
        ? name
        : throw Bad("A model's name has up to 128 letters, digits, dots, dashes and underscores, and starts with a letter or a digit.");

    public static RefusalException Bad(string cause) => new(HttpStatusCode.BadRequest, cause);

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9._-]{0,127}\z")]
    private static partial Regex Name();
}
