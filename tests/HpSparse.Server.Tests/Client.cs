using System.Net.Http.Json;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using HpSparse.Formats;

namespace HpSparse.Server.Tests;

/// <summary>What came back.</summary>
internal sealed record Reply(int Status, HttpResponseMessage Message, byte[] Body)
{
    public JsonNode Json => JsonNode.Parse(Body)!;

    public double[] Doubles => [.. MemoryMarshal.Cast<byte, double>(Body)];

    public string Header(string name) => Message.Headers.GetValues(name).Single();

    public Reply Is(int status)
    {
        Assert.True(
            Status == status, $"Status {Status}, not {status}: {Encoding.UTF8.GetString(Body.AsSpan(0, Math.Min(400, Body.Length)))}");
        return this;
    }

    public void IsProblem(int status, string cause)
    {
        Assert.Equal("application/problem+json", Is(status).Message.Content.Headers.ContentType?.MediaType);
        Assert.Contains(cause, (string?)Json["detail"]);
    }
}

/// <summary>Talks to a server that the test has started on loopback.</summary>
internal sealed class Client(string address) : IDisposable
{
    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(address) };

    public static byte[] Npy(DenseArray array)
    {
        var file = new MemoryStream();
        NpyFormat.Write(file, array);
        return file.ToArray();
    }

    /// <summary>A signal with three entries, and its measurements.</summary>
    public static (double[] Signal, double[] Y) Planted(SensingOperator<double> a, int seed = 1)
    {
        double[] signal = new double[a.Columns], y = new double[a.Rows];
        (signal[seed], signal[20 + seed], signal[50]) = (1.25, -2.125, 0.7 + seed);
        a.Apply(signal, y);
        return (signal, y);
    }

    public Task<Reply> PutAsync(string name, string json) => SendAsync(HttpMethod.Put, $"/models/{name}", new StringContent(json));

    public Task<Reply> GetAsync(string path) => SendAsync(HttpMethod.Get, path);

    public Task<Reply> SolveAsync(string name, object json) =>
        SendAsync(HttpMethod.Post, $"/models/{name}/solve", JsonContent.Create(json));

    public Task<Reply> SolveDoublesAsync(string name, double[] y, string? deadline = null, CancellationToken cancellation = default)
    {
        var body = new ByteArrayContent([.. MemoryMarshal.AsBytes(y.AsSpan())])
        {
            Headers = { ContentType = new("application/octet-stream") },
        };
        body.Headers.Add("Deadline-Ms", deadline ?? "30000");
        return SendAsync(HttpMethod.Post, $"/models/{name}/solve", body, cancellation);
    }

    public async Task<Reply> SendAsync(HttpMethod method, string path, HttpContent? body = null, CancellationToken cancellation = default)
    {
        using var request = new HttpRequestMessage(method, path)
        {
            Content = body,
            Headers = { ExpectContinue = body?.Headers.ContentLength > 1 << 20 },
        };
        HttpResponseMessage response = await Http.SendAsync(request, cancellation);
        return new((int)response.StatusCode, response, await response.Content.ReadAsByteArrayAsync(cancellation));
    }

    /// <summary>Asks until the answer is the one that is waited for, and fails after half a minute.</summary>
    public static async Task<Reply> UntilAsync(Func<Task<Reply>> ask, Func<Reply, bool> isDone)
    {
        for (int attempt = 0; ; attempt++)
        {
            Reply reply = await ask();
            if (isDone(reply))
            {
                return reply;
            }

            Assert.True(attempt < 600, $"Still {reply.Status}.");
            await Task.Delay(50);
        }
    }

    public void Dispose() => Http.Dispose();
}
