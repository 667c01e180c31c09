using System.Net;
using System.Net.Sockets;
using System.Text;
using HpSparse.Formats;
using HpSparse.Server.Models;

namespace HpSparse.Server.Tests;

/// <summary>What the options of the command line bring about.</summary>
public sealed class SettingsTests
{
    private static readonly double[] Y = Client.Planted(SensingOperator.Gaussian<double>(40, 100, seed: 1)).Y;

    [Theory]
    [InlineData("--urls http://0.0.0.0:5080", "API key is required")]
    [InlineData("--urls http://127.0.0.1:1;http://*:2", "API key is required")]
    [InlineData("--urls http://localhost.example:5080", "API key is required")]
    [InlineData("--urls http://[::]:5080 --api-key \t", "API key is required")]
    [InlineData("--urls https://127.0.0.1:5080", "TLS")]
    [InlineData("--redis 127.0.0.1:1 --data models", "does not go with")]
    [InlineData("--silo 127.0.0.1", "needs --redis")]
    [InlineData("--redis 127.0.0.1:1 --silo 0.0.0.0", "one private address")]
    public void It_refuses_to_start_open_or_confused(string line, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(line, key: null)).Message);

    [Fact]
    public void A_key_in_the_environment_allows_any_address() =>
        Assert.Equal("secret", Read("--urls http://0.0.0.0:5080", "secret").ApiKey);

    [Fact]
    public Task Every_route_but_health_needs_the_key() =>
        LocalServer.UseAsync(settings => settings with { ApiKey = "secret" }, async client =>
    {
        (await client.GetAsync("/health")).Is(200);
        (await client.GetAsync("/health/ready")).Is(200);
        (await client.GetAsync("/openapi/v1.json")).IsProblem(401, "API key");
        (await client.SolveDoublesAsync("m", Y)).IsProblem(401, "API key");
        client.Http.DefaultRequestHeaders.Authorization = new("Bearer", "secreT");
        (await client.PutAsync("m", LocalServer.Endless)).IsProblem(401, "API key");
        client.Http.DefaultRequestHeaders.Authorization = new("Bearer", "secret");
        (await client.PutAsync("m", LocalServer.Endless)).Is(201);
        client.Http.DefaultRequestHeaders.Clear();
        client.Http.DefaultRequestHeaders.Add("X-Api-Key", "secret");
        (await client.GetAsync("/models/m")).Is(200);
    });

    [Fact]
    public Task A_full_queue_answers_at_once_and_hanging_up_frees_it() => LocalServer.UseAsync(
        settings => settings with { Workers = 1, Queue = 1 },
        async client =>
        {
            await client.PutAsync("endless", LocalServer.Endless);
            await client.PutAsync("quick", """{"matrix": "gaussian:40x100:1"}""");
            using var hangUp = new CancellationTokenSource();
            Task<Reply>[] solves = [.. Enumerable.Range(0, 3).Select(_ => client.SolveDoublesAsync("endless", Y, "300000", hangUp.Token))];

            (await await Task.WhenAny(solves)).IsProblem(429, "queue is full");
            (await client.GetAsync("/models/endless")).Is(200);
            Assert.Equal(1, solves.Count(solve => solve.IsCompleted));
            await hangUp.CancelAsync();

            await Client.UntilAsync(() => client.SolveDoublesAsync("quick", Y), reply => reply.Status == 200)
                .WaitAsync(TimeSpan.FromMinutes(1));
        });

    [Theory]
    [InlineData("PUT", "/models/m")]
    [InlineData("POST", "/models/m/solve")]
    public Task A_body_is_not_read_unless_it_has_a_place_in_the_queue(string method, string path) => LocalServer.UseAsync(
        settings => settings with { Workers = 1, Queue = 0 },
        async client =>
        {
            using var slow = new TcpClient("127.0.0.1", client.Http.BaseAddress!.Port);
            string head = $"{method} {path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: 90000\r\nExpect: 100-continue\r\n\r\n";
            await slow.GetStream().WriteAsync(Encoding.ASCII.GetBytes(head));
            await slow.GetStream().ReadExactlyAsync(new byte["HTTP/1.1 100 Continue".Length]);
            await slow.GetStream().WriteAsync(new byte[30_000]);

            (await client.SendAsync(new(method), path, new StringContent("["))).IsProblem(429, "queue is full");
        });

    [Fact]
    public async Task Solves_that_other_silos_send_are_held_to_the_queue_too()
    {
        using var workshop = new Workshop(new([], "unused") { Workers = 1, Queue = 0 });
        using var stop = new CancellationTokenSource();
        var recipe =
            Recipe.Parse(new Dictionary<string, string> { ["matrix"] = "gaussian:40x100:1", ["method"] = "zap", ["tolerance"] = "0" });
        PreparedModel model = PreparedModel.Of(recipe.Read([]), timeLimit: null, workers: 1);
        var slow = new Question([.. Enumerable.Repeat(Y, 1024).SelectMany(y => y)], Count: null);
        Task<Answer> Solve() => Task.Run(() => workshop.SolveAsync(model, slow, Deadline.In(Bounds.UsualDeadline), stop.Token));

        Task<Answer> first = await Task.WhenAny(Solve(), Solve());
        await stop.CancelAsync();

        Assert.Equal(HttpStatusCode.TooManyRequests, (await Assert.ThrowsAsync<RefusalException>(() => first)).Status);
    }

    [Fact]
    public Task The_longest_unused_model_makes_room_and_comes_back_with_the_same_bits() => LocalServer.UseAsync(
        settings => settings with { Memory = 3_000_000, Workers = 1 },
        async client =>
        {
            await client.PutAsync("first", """{"matrix": "gaussian:40x100:1"}""");
            double[] before = (await client.SolveDoublesAsync("first", Y)).Is(200).Doubles;
            await client.PutAsync("second", """{"matrix": "gaussian:40x100:2"}""");
            await client.PutAsync("third", """{"matrix": "gaussian:40x100:3"}""");

            Assert.Equal((false, true), (await IsPreparedAsync(client, "first"), await IsPreparedAsync(client, "second")));
            Assert.Equal(before, (await client.SolveDoublesAsync("first", Y)).Is(200).Doubles);
            Assert.Equal((false, true), (await IsPreparedAsync(client, "second"), await IsPreparedAsync(client, "third")));
            (await client.PutAsync("large", """{"matrix": "gaussian:400x1000:1"}""")).IsProblem(413, "a silo has 3 MB");
        });

    [Fact]
    public Task An_idle_model_leaves_memory_but_not_the_store() => LocalServer.UseAsync(
        settings => settings with { Idle = TimeSpan.FromSeconds(1) },
        async client =>
        {
            await client.PutAsync("m", """{"matrix": "gaussian:40x100:1"}""");
            await Client.UntilAsync(() => client.GetAsync("/models/m"), reply => !(bool)reply.Json["prepared"]!);
            (await client.SolveDoublesAsync("m", Y)).Is(200);
        });

    private static async Task<bool> IsPreparedAsync(Client client, string name) =>
        (bool)(await client.GetAsync($"/models/{name}")).Json["prepared"]!;

    private static Settings Read(string line, string? key)
    {
        var command = new ServerCommand();
        return command.Read(command.Parse(line.Split(' ')), name => name == "HPSPARSE_API_KEY" ? key : null);
    }
}
