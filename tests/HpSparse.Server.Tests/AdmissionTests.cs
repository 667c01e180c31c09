using System.Net;
using HpSparse.Server.Models;
using Microsoft.Extensions.DependencyInjection;

namespace HpSparse.Server.Tests;

/// <summary>Who gets a place, a worker and memory, and for how long.</summary>
public sealed class AdmissionTests
{
    private const string Binary = "Content-Type: application/octet-stream", Memory = "hpsparse.queue.memory";
    private const string Waiting = "hpsparse.queue.waiting", Running = "hpsparse.queue.running";

    private static readonly double[] Y = Client.Planted(SensingOperator.Gaussian<double>(40, 100, seed: 1)).Y;

    [Fact]
    public async Task The_queue_keeps_deadlines_refuses_at_once_when_full_and_is_freed_by_hanging_up()
    {
        await using LocalServer server = await LocalServer.StartAsync(settings => settings with { Workers = 1, Queue = 1 });
        Client client = server.Client;
        await client.PutAsync("endless", LocalServer.Endless);
        await client.PutAsync("quick", Client.Sized(100));
        using var hangUp = new CancellationTokenSource();
        _ = client.SolveDoublesAsync("endless", Y, "300000", hangUp.Token);
        await server.Meters.UntilAsync(Running, 1);

        (await client.SolveDoublesAsync("quick", Y, "50").WaitAsync(Client.Patience)).IsProblem(504, "waited for a worker");
        Assert.Equal(1, server.Meters["hpsparse.queue.wait"]);

        _ = client.SolveDoublesAsync("endless", Y, "300000", hangUp.Token);
        await server.Meters.UntilAsync(Waiting, 1);
        (await client.SolveDoublesAsync("quick", Y)).IsProblem(429, "queue is full");
        await AssertAnotherSiloIsRefusedAsync(server, "quick", Y);
        (await client.GetAsync("/models/endless")).Is(200);

        await hangUp.CancelAsync();
        await Client.UntilAsync(() => client.SolveDoublesAsync("quick", Y), reply => reply.Status == 200);
        await server.Meters.UntilAsync(Running, 0);
        Assert.Equal((0, 2), (server.Meters[Waiting], server.Meters["hpsparse.cache.models"]));
        Assert.InRange(server.Meters["hpsparse.cache.memory"], 2_000_000, 3_000_000);
        Assert.InRange(server.Meters["hpsparse.cache.hits"], 5, 1000);
    }

    [Theory]
    [InlineData("PUT", "/models/m")]
    [InlineData("POST", "/models/m/solve")]
    public Task A_body_is_not_read_unless_it_has_a_place_in_the_queue(string method, string path) => LocalServer.UseAsync(
        settings => settings with { Workers = 1, Queue = 0 },
        async client =>
        {
            await client.PutAsync("m", Client.Sized(100));
            using RawRequest slow = await client.BeginAsync($"{method} {path}", "Content-Length: 90000\r\nExpect: 100-continue", []);
            Assert.Equal(100, await slow.StatusAsync());

            (await client.SendAsync(new(method), path, new StringContent("["))).IsProblem(429, "queue is full");
        });

    [Fact]
    public async Task Bodies_share_the_memory_by_their_bytes_and_small_ones_never_wait()
    {
        // Of these 12 MB, 3 are shared and one request may have 9.
        await using LocalServer server = await LocalServer.StartAsync(settings => settings with { RequestMemory = 12_000_000 });
        Client client = server.Client;
        await client.PutAsync("m", Client.Sized(100));
        await client.PutAsync("wide", """{"matrix": "dct:2x4096:1"}""");
        using (RawRequest unknown = await client.BeginAsync("POST /models/none/solve", "Content-Length: 999\r\nExpect: 100-continue", []))
        {
            Assert.Equal(404, await unknown.StatusAsync());
        }

        // What is only announced takes nothing, and uploads that stall keep no worker.
        using RawRequest first = await UploadAsync(sent: 100_000), second = await UploadAsync(sent: 100_000);
        await server.Meters.UntilAsync(Memory, 2 << 17);
        (await client.PutAsync("beside", Client.Npy(new(100, 500, [.. Enumerable.Range(0, 50_000).Select(i => Math.Sin(i * i))])))).Is(201);

        using RawRequest hog = await UploadAsync(sent: 3 << 20);
        await server.Meters.UntilAsync(Memory, (2 << 17) + (4 << 20));
        double[] batch = new double[40 * 1000];
        Task<Reply> patient = client.SolveDoublesAsync("m", batch);
        (await client.SolveDoublesAsync("m", batch, deadline: "100")).IsProblem(504, "waited for memory");
        await AssertAnotherSiloIsRefusedAsync(server, "m", batch);
        Assert.Equal(100, await client.ColumnsAsync("m").WaitAsync(Client.Patience));
        Assert.False(patient.IsCompleted);
        hog.Dispose();
        (await patient).Is(200);

        // What a body turns into counts too: its doubles, the numbers of its JSON, and its answer.
        (await client.SolveDoublesAsync("wide", new double[2 * 1000])).IsProblem(413, "has 9 MB for one");
        (await client.SolveAsync("m", new { measurements = new int[150_000] })).IsProblem(413, "has 9 MB for one");
        (await client.SolveDoublesAsync("m", new double[150_000])).IsProblem(413, "1024 problems");

        Task<RawRequest> UploadAsync(int sent) => client.BeginAsync("PUT /models/stalled", "Content-Length: 200000000", new byte[sent]);
    }

    [Fact]
    public async Task A_client_that_stalls_in_either_direction_loses_its_memory()
    {
        await using LocalServer server = await LocalServer.StartAsync(settings => settings with { Patience = TimeSpan.FromSeconds(1) });
        await server.Client.PutAsync("wide", """{"matrix": "dct:2x4096:1", "method": "zap"}""");

        using RawRequest sender = await server.Client.BeginAsync("PUT /models/m", "Content-Length: 2000000", new byte[1_000_000]);
        using RawRequest reader =
            await server.Client.BeginAsync("POST /models/wide/solve", $"{Binary}\r\nContent-Length: 16384", new byte[16384]);

        Assert.Equal(200, await reader.StatusAsync());
        Assert.True(server.Meters[Memory] > 32 << 20, "The answer's memory was given back before it had been taken.");
        Assert.Equal(408, await sender.StatusAsync());
        await server.Meters.UntilAsync(Memory, 0);
    }

    [Fact]
    public async Task Set_ups_wait_for_one_another_when_their_memory_is_short()
    {
        // Each of these reserves 1.6 MB before it reads its upload. One fits, one overdraws, and the third must wait.
        await using LocalServer server = await LocalServer.StartAsync(settings => settings with { Workers = 3, Memory = 3_000_000 });
        byte[] upload = Client.Npy(new(100, 1000, [.. Enumerable.Repeat(1.0, 100_000)]));
        List<Task<Reply>> puts = [];
        Gate gate = null!;
        for (int model = 0; model < 3; model++)
        {
            gate = server.Store.HoldSetUp();
            puts.Add(server.Client.PutAsync($"m{model}?method=lms&maxIterations=1", upload));
            await (model < 2 ? gate.Reached : Task.Delay(500));
        }

        Task third = gate.Reached;
        await Task.Delay(50);
        Assert.False(third.IsCompleted);
        server.Store.OpenAll();
        Assert.All(await Task.WhenAll(puts), reply => reply.Is(201));
    }

    private static async Task AssertAnotherSiloIsRefusedAsync(LocalServer server, string name, double[] y)
    {
        Task<Answer> solve = server.Services.GetRequiredService<Workshop>()
            .SolveForAnotherAsync(name, new(y, Count: null), Deadline.In(Client.Patience), default);
        Assert.Equal(HttpStatusCode.TooManyRequests, (await Assert.ThrowsAsync<RefusalException>(() => solve)).Status);
    }
}
