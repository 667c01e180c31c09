using System.Net.Http.Json;
using System.Net.Security;
using System.Net.Sockets;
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

/// <summary>A request that a client has begun, and goes on with as slowly as the test likes.</summary>
internal sealed class RawRequest(int port) : IDisposable
{
    private readonly TcpClient _connection = new("127.0.0.1", port);

    public async Task SendAsync(byte[] bytes) => await _connection.GetStream().WriteAsync(bytes);

    public async Task<int> StatusAsync()
    {
        byte[] start = new byte["HTTP/1.1 200".Length];
        await _connection.GetStream().ReadExactlyAsync(start).AsTask().WaitAsync(Client.Patience);
        return int.Parse(start.AsSpan()[^3..], provider: null);
    }

    public void Dispose() => _connection.Dispose();
}

/// <summary>Talks to a server that the test has started on loopback.</summary>
internal sealed class Client(string address, SslClientAuthenticationOptions? tls = null) : IDisposable
{
    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false, SslOptions = tls ?? new() }) { BaseAddress = new(address) };

    /// <summary>After this, what a test waits for is taken never to come.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(25);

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

    /// <summary>A model that tells itself from others by the length of its answers to 40 measurements.</summary>
    public static string Sized(int columns) => $$"""{"matrix": "gaussian:40x{{columns}}:1"}""";

    public static ByteArrayContent Doubles(double[] values) =>
        new([.. MemoryMarshal.AsBytes(values.AsSpan())]) { Headers = { ContentType = new("application/octet-stream") } };

    public Task<Reply> PutAsync(string name, string json, CancellationToken cancellation = default) =>
        SendAsync(HttpMethod.Put, $"/models/{name}", new StringContent(json), cancellation: cancellation);

    public Task<Reply> PutAsync(string name, byte[] body) => SendAsync(HttpMethod.Put, $"/models/{name}", new ByteArrayContent(body));

    public Task<Reply> DeleteAsync(string name, CancellationToken cancellation = default) =>
        SendAsync(HttpMethod.Delete, $"/models/{name}", cancellation: cancellation);

    /// <summary>Which of the <see cref="Sized"/> models answers.</summary>
    public async Task<int> ColumnsAsync(string name) => (await SolveDoublesAsync(name, new double[40])).Is(200).Doubles.Length;

    /// <summary>Sends the head of a request and some of its body, and leaves the connection to the caller.</summary>
    public async Task<RawRequest> BeginAsync(string line, string headers, byte[] body)
    {
        var request = new RawRequest(Http.BaseAddress!.Port);
        await request.SendAsync([.. Encoding.ASCII.GetBytes($"{line} HTTP/1.1\r\nHost: localhost\r\n{headers}\r\n\r\n"), .. body]);
        return request;
    }

    public Task<Reply> GetAsync(string path) => SendAsync(HttpMethod.Get, path);

    public Task<Reply> SolveAsync(string name, object json) =>
        SendAsync(HttpMethod.Post, $"/models/{name}/solve", JsonContent.Create(json));

    public Task<Reply> SolveDoublesAsync(string name, double[] y, string? deadline = null, CancellationToken cancellation = default)
    {
        ByteArrayContent body = Doubles(y);
        body.Headers.Add("Deadline-Ms", deadline ?? "30000");
        return SendAsync(HttpMethod.Post, $"/models/{name}/solve", body, cancellation: cancellation);
    }

    public async Task<Reply> SendAsync(
        HttpMethod method, string path, HttpContent? body = null, string? header = null, CancellationToken cancellation = default)
    {
        using var request = new HttpRequestMessage(method, path)
        {
            Content = body,
            Headers = { ExpectContinue = body?.Headers.ContentLength > 1 << 20 },
        };
        if (header?.Split(": ") is [string name, string value])
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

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
