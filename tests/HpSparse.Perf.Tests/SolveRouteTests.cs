using System.Net;
using System.Runtime.InteropServices;
using HpSparse.Service;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace HpSparse.Perf.Tests;

/// <summary>Each test starts a host of its own on a free loopback port.</summary>
public sealed class SolveRouteTests
{
    private static readonly AutoSolver<double> Solver = new(Model.Small.Matrix);
    private static readonly double[][] Problems = Model.Small.Measurements(16);

    [Fact]
    public async Task Simultaneous_requests_get_the_bits_of_a_direct_solve()
    {
        await using WebApplication host = await StartAsync();
        Assert.True(SolveHost.Address(host).IsLoopback);
        await Task.WhenAll(Problems.Select(async (y, index) =>
        {
            var s = new double[Solver.Columns];
            SolveResult expected = Solver.Solve(y, s);
            using HttpResponseMessage response = await PostAsync(host, Bytes(y), chunked: index % 2 == 0);
            Assert.Equal(HttpStatusCode.OK, response.StatusCode);
            Assert.Equal(expected.Status.ToString(), response.Headers.GetValues(SolveRoute.StatusHeader).Single());
            Assert.Equal(Bytes(s), await response.Content.ReadAsByteArrayAsync());
        }));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(255, false)]
    [InlineData(257, false)]
    [InlineData(248, true)]
    [InlineData(264, true)]
    public async Task A_body_of_the_wrong_length_is_told_the_right_one(int length, bool chunked)
    {
        await using WebApplication host = await StartAsync();
        await ExpectAsync(
            PostAsync(host, new byte[length], chunked: chunked), HttpStatusCode.BadRequest, "32 little-endian doubles, 256 bytes");
    }

    [Fact]
    public async Task A_body_over_the_limit_is_refused()
    {
        await using WebApplication host = await StartAsync();
        await ExpectAsync(PostAsync(host, new byte[SolveRoute.MaxBodyBytes + 1]), HttpStatusCode.RequestEntityTooLarge, "65536");
    }

    [Fact]
    public async Task A_NaN_is_named_and_gets_no_estimate()
    {
        await using WebApplication host = await StartAsync();
        await ExpectAsync(PostAsync(host, Bytes([double.NaN, .. Problems[0][1..]])), HttpStatusCode.UnprocessableEntity, "NaN");
    }

    [Theory]
    [InlineData("soon")]
    [InlineData("-1")]
    [InlineData("1001")]
    public async Task A_bad_deadline_is_told_the_range(string deadline)
    {
        await using WebApplication host = await StartAsync();
        await ExpectAsync(PostAsync(host, Bytes(Problems[0]), deadline), HttpStatusCode.BadRequest, "from 0 to 1000");
    }

    [Fact]
    public async Task The_deadline_reaches_the_solver()
    {
        await using WebApplication host = await StartAsync();
        using HttpResponseMessage response = await PostAsync(host, Bytes(Problems[0]), deadline: "0");
        Assert.Equal(HttpStatusCode.GatewayTimeout, response.StatusCode);
        Assert.Equal(nameof(SolveStatus.TimeLimit), response.Headers.GetValues(SolveRoute.StatusHeader).Single());
    }

    [Fact]
    public async Task Cancellation_reaches_the_solver()
    {
        using var cancellation = new CancellationTokenSource();
        using var body = new AbandonedBody(Bytes(Problems[0]), cancellation);
        var context = new DefaultHttpContext { Request = { Body = body }, RequestAborted = cancellation.Token };
        await new SolveRoute(Solver).HandleAsync(context);
        Assert.Equal(nameof(SolveStatus.Cancelled), context.Response.Headers[SolveRoute.StatusHeader]);
    }

    private static byte[] Bytes(double[] values) => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    private static async Task<WebApplication> StartAsync()
    {
        // Compiling the solver must not count against the first request's deadline.
        Solver.WarmUp();
        WebApplication host = SolveHost.Create(Solver);
        await host.StartAsync();
        return host;
    }

    private static async Task<HttpResponseMessage> PostAsync(
        WebApplication host, byte[] body, string? deadline = null, bool chunked = false)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new HttpRequestMessage(HttpMethod.Post, SolveHost.Address(host)) { Content = new ByteArrayContent(body) };
        request.Headers.TransferEncodingChunked = chunked;

        // Otherwise a refusal races with the upload.
        request.Headers.ExpectContinue = body.Length > SolveRoute.MaxBodyBytes;
        if (deadline is not null)
        {
            request.Headers.Add(SolveRoute.DeadlineHeader, deadline);
        }

        return await client.SendAsync(request);
    }

    private static async Task ExpectAsync(Task<HttpResponseMessage> pending, HttpStatusCode status, string words)
    {
        using HttpResponseMessage response = await pending;
        Assert.Equal(status, response.StatusCode);
        Assert.Contains(words, await response.Content.ReadAsStringAsync());
    }

    /// <summary>A client that hangs up as soon as it has sent everything.</summary>
    private sealed class AbandonedBody(byte[] bytes, CancellationTokenSource cancellation) : MemoryStream(bytes)
    {
        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            int count = Read(buffer.Span);
            if (count == 0)
            {
                await cancellation.CancelAsync();
            }

            return count;
        }
    }
}
