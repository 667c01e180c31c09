using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Microsoft.AspNetCore.Http.Features;

namespace HpSparse.Server.Http;

/// <summary>Reads what a request brings, within its bounds.</summary>
internal sealed class Bodies(Settings settings)
{
    public const string Binary = "application/octet-stream";

    private const int FirstBytes = 1 << 14;

    /// <summary>A body that announces too many bytes is then refused before any is read, and any other as soon as it has them.</summary>
    public static void Limit(HttpContext context, int mostBytes) =>
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = mostBytes;

    /// <summary>Takes UTF-8, with or without a byte order mark.</summary>
    public static TValue Json<TValue>(ReadOnlySpan<byte> body, JsonSerializerOptions options)
    {
        body = body.StartsWith(Encoding.UTF8.Preamble) ? body[Encoding.UTF8.Preamble.Length..] : body;
        return Utf8.IsValid(body)
            ? JsonSerializer.Deserialize<TValue>(body, options) ?? throw RefusalException.Bad("The body is null.")
            : throw RefusalException.Bad($"The body is not UTF-8 text. Send JSON in UTF-8, a .npy file, or doubles as {Binary}.");
    }

    /// <summary>Memory is taken as the bytes arrive, so a client that stalls holds only about what it has sent.</summary>
    public async Task<ArraySegment<byte>> ReadAsync(
        HttpContext context, MemoryBudget.Share memory, Deadline? deadline, CancellationToken cancellation)
    {
        long most = context.Request.ContentLength
            ?? context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize!.Value + 1;
        byte[] body = [];
        int length = 0;
        for (int read = -1; read != 0 && length < most; length += read)
        {
            if (length == body.Length)
            {
                int capacity = (int)Math.Min(most, Math.Max(FirstBytes, 2L * length));
                await memory.TakeAsync(capacity - length, deadline, cancellation);
                Array.Resize(ref body, capacity);
            }

            read = await ReadSomeAsync(context.Request.Body, body.AsMemory(length), cancellation);
        }

        return new(body, 0, length);
    }

    private async ValueTask<int> ReadSomeAsync(Stream body, Memory<byte> buffer, CancellationToken cancellation)
    {
        using var patience = new CancellationTokenSource(settings.Patience);
        try
        {
            return await body.ReadAsync(buffer, patience.Token);
        }
        catch (OperationCanceledException) when (patience.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            throw new RefusalException(HttpStatusCode.RequestTimeout, $"No byte of the body came for {settings.Patience.TotalSeconds} s.");
        }
    }
}
