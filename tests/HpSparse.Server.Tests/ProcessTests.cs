using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using HpSparse.Benchmarks.Serving;
using Xunit.Abstractions;

namespace HpSparse.Server.Tests;

/// <summary>Skips a test where there is no Redis, unless HPSPARSE_REQUIRE_REDIS is set.</summary>
public sealed class RedisFactAttribute : FactAttribute
{
    public RedisFactAttribute() => Skip = ChildProcess.HasRedis || Environment.GetEnvironmentVariable("HPSPARSE_REQUIRE_REDIS") is not null
        ? null
        : "The cluster is not tested, because redis-server is not on the path.";
}

/// <summary>Real server processes on loopback, stopped and killed.</summary>
public sealed class ProcessTests(ITestOutputHelper output) : IDisposable
{
    private const int Models = 12;

    private static readonly double[] Y = Client.Planted(SensingOperator.Gaussian<double>(40, 100, seed: 1)).Y;

    private readonly DirectoryInfo _data = Directory.CreateTempSubdirectory("hpsparse-server-tests-");
    private readonly List<IDisposable> _started = [];

    [Fact]
    public async Task A_model_survives_a_kill_and_a_stop_finishes_what_was_accepted()
    {
        (ChildProcess first, Client client) = await StartAsync(["--data", _data.FullName]);
        (await client.PutAsync("m", Definition(1))).Is(201);
        double[] before = (await client.SolveDoublesAsync("m", Y)).Is(200).Doubles;
        await Assert.ThrowsAsync<InvalidOperationException>(() => StartAsync(["--data", _data.FullName]));
        first.Kill();

        (ChildProcess again, client) = await StartAsync(["--data", _data.FullName, "--queue", "0"]);
        Assert.Equal(before, (await client.SolveDoublesAsync("m", Y)).Is(200).Doubles);
        if (!OperatingSystem.IsWindows())
        {
            (await client.PutAsync("endless", LocalServer.Endless)).Is(201);

            // Of two requests one is turned away, which shows that the other was accepted.
            Task<Reply>[] solves = [client.SolveDoublesAsync("endless", Y, "2000"), client.SolveDoublesAsync("endless", Y, "2000")];
            (await await Task.WhenAny(solves)).Is(429);

            Assert.Equal(0, await again.TerminateAsync());
            (await Task.WhenAll(solves)).Single(reply => reply.Status != 429).IsProblem(504, "TimeLimit");
        }
    }

    [Fact]
    public async Task The_metrics_of_the_library_and_the_server_reach_a_collector()
    {
        using var collector = new TcpListener(IPAddress.Loopback, 0);
        collector.Start();
        (_, Client client) = await StartAsync(
            ["--data", _data.FullName],
            ("OTEL_EXPORTER_OTLP_ENDPOINT", $"http://{collector.LocalEndpoint}"),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_EXPORTER_OTLP_TIMEOUT", "500"),
            ("OTEL_METRIC_EXPORT_INTERVAL", "500"));
        await client.PutAsync("m", Definition(1));
        (await client.SolveDoublesAsync("m", Y)).Is(200);

        // This collector never answers, so each export ends with its connection.
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        string export = "";
        while (!export.Contains("hpsparse.solves"))
        {
            using TcpClient connection = await collector.AcceptTcpClientAsync(patience.Token);
            export = await new StreamReader(connection.GetStream()).ReadToEndAsync(patience.Token);
        }

        Assert.Contains("hpsparse.solve.duration", export);
        Assert.Contains("Exact", export);
        Assert.Contains("hpsparse.cache.models", export);
        Assert.Contains("hpsparse.queue.waiting", export);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_certificate_that_cannot_serve_is_one_line_of_error(bool onlyLacksItsKey)
    {
        string path = Path.Join(_data.FullName, "server.pem");
        using X509Certificate2 certificate = LocalServer.Certificate();
        await File.WriteAllTextAsync(path, onlyLacksItsKey ? certificate.ExportCertificatePem() : "no certificate");
        string[] options = ["--data", _data.FullName, "--urls", "https://127.0.0.1:0"];

        Exception failure = await Assert.ThrowsAsync<InvalidOperationException>(
            () => ChildProcess.ServeAsync(typeof(ServerHost).Assembly.Location, options, ("Kestrel__Certificates__Default__Path", path)));

        Assert.Contains("error: TLS cannot be set up", failure.Message);
    }

    [RedisFact]
    public async Task A_cluster_on_Redis_loses_a_silo_under_load_and_no_model_or_bit()
    {
        ChildProcess redis = await ChildProcess.RedisAsync();
        _started.Add(redis);
        string[] cluster = ["--redis", redis.Address];
        (ChildProcess Process, Client Client)[] silos = [await StartAsync(cluster), await StartAsync(cluster), await StartAsync(cluster)];
        var expected = new double[Models][];
        int[] owned = new int[silos.Length];
        for (int model = 0; model < Models; model++)
        {
            (await silos[model % 3].Client.PutAsync($"m{model}", Definition(model))).Is(201);
            Reply[] replies = await Task.WhenAll(silos.Select(silo => silo.Client.SolveDoublesAsync($"m{model}", Y)));
            expected[model] = replies[0].Is(200).Doubles;
            Assert.All(replies, reply => Assert.Equal(expected[model], reply.Is(200).Doubles));
            Assert.Equal(IsReplicated(model) ? 3 : 1, replies.Count(reply => reply.Header("Solve-Hops") == "0"));
            owned[Array.FindIndex(replies, reply => reply.Header("Solve-Hops") == "0")] += IsReplicated(model) ? 0 : 1;
        }

        await AssertChangesReachEverySiloAsync([.. silos.Select(silo => silo.Client)]);
        int victim = Array.IndexOf(owned, owned.Max());
        Client[] survivors = [.. silos.Where((_, index) => index != victim).Select(silo => silo.Client)];
        using var stop = new CancellationTokenSource();
        Task load = Task.WhenAll(survivors.Select(async client =>
        {
            for (int model = 0; !stop.IsCancellationRequested; model = (model + 1) % Models)
            {
                await AssertAnswersAsync(client, model);
                await Task.Delay(5);
            }
        }));
        await Task.Delay(500);

        silos[victim].Process.Kill();
        var recovery = Stopwatch.StartNew();
        await Task.WhenAll(survivors.SelectMany(client => Enumerable.Range(0, Models).Select(model => AssertAnswersAsync(client, model))));
        output.WriteLine($"The killed silo owned {owned[victim]} models. All answered again after {recovery.Elapsed.TotalSeconds:F1} s.");
        await stop.CancelAsync();
        await load;

        Array.ForEach(silos, silo => silo.Process.Kill());
        recovery.Restart();
        (_, Client fresh) = await StartAsync(cluster);
        await Task.WhenAll(Enumerable.Range(0, Models).Select(model => AssertAnswersAsync(fresh, model)));
        output.WriteLine($"With every silo killed, a new one answered for all models after {recovery.Elapsed.TotalSeconds:F1} s.");

        redis.Kill();
        (await fresh.GetAsync("/health/ready")).IsProblem(503, "store");

        async Task AssertAnswersAsync(Client client, int model) =>
            Assert.Equal(expected[model], (await client.SolveDoublesAsync($"m{model}", Y, deadline: "80000")).Is(200).Doubles);
    }

    public void Dispose()
    {
        _started.ForEach(started => started.Dispose());
        _data.Delete(recursive: true);
    }

    private static bool IsReplicated(int model) => model % 4 == 3;

    private static string Definition(int model) =>
        JsonSerializer.Serialize(new { matrix = $"gaussian:40x100:{model}", replicated = IsReplicated(model) });

    /// <summary>Replicas must not outlast a change, and a refusal or a hang-up must cross between silos.</summary>
    private static async Task AssertChangesReachEverySiloAsync(Client[] clients)
    {
        foreach (int columns in new[] { 60, 70, 80 })
        {
            await clients[0].PutAsync("changing", $$"""{"matrix": "gaussian:40x{{columns}}:1", "replicated": true}""");
            Reply[] replies = await Task.WhenAll(clients.Select(client => client.SolveDoublesAsync("changing", Y)));
            Assert.All(replies, reply => Assert.Equal(columns, reply.Is(200).Doubles.Length));
        }

        (await clients[1].SendAsync(HttpMethod.Delete, "/models/changing")).Is(204);
        await clients[0].PutAsync("endless", LocalServer.Endless);
        foreach (Client client in clients)
        {
            (await client.SolveDoublesAsync("changing", Y)).IsProblem(404, "no model");
            (await client.SolveDoublesAsync("m0", [1])).IsProblem(400, "has 40 numbers");
            using var hangUp = new CancellationTokenSource(300);
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => client.SolveDoublesAsync("endless", Y, "300000", hangUp.Token));

            // Until the hang-up has freed the one worker, this deadline passes in the queue.
            Reply next = await Client
                .UntilAsync(() => client.SolveDoublesAsync("endless", Y, "100"), reply => reply.Json["results"] is not null)
                .WaitAsync(TimeSpan.FromSeconds(30));
            next.IsProblem(504, "TimeLimit");
        }
    }

    private async Task<(ChildProcess, Client)> StartAsync(string[] options, params (string, string)[] environment)
    {
        ChildProcess server = await ChildProcess.ServeAsync(
            typeof(ServerHost).Assembly.Location, ["--urls", "http://127.0.0.1:0", "--workers", "1", .. options], environment);
        var client = new Client(server.Address);
        _started.AddRange([client, server]);
        return (server, client);
    }
}
