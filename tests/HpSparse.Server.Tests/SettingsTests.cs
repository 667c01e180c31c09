using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using HpSparse.Formats;
using Microsoft.Extensions.Configuration;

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
    [InlineData("--urls https://127.0.0.1:5080", "TLS needs a certificate")]
    [InlineData("--urls ftp://127.0.0.1:5080", "give one like")]
    [InlineData("--redis 127.0.0.1:1 --data models", "does not go with")]
    [InlineData("--silo 127.0.0.1", "needs --redis")]
    [InlineData("--redis 127.0.0.1:1 --silo 0.0.0.0", "one private address")]
    public void It_refuses_to_start_open_or_confused(string line, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(line)).Message);

    [Fact]
    public void A_key_in_the_environment_allows_any_address() =>
        Assert.Equal("secret", Read("--urls http://0.0.0.0:5080", ("HPSPARSE_API_KEY", "secret")).ApiKey);

    [Fact]
    public async Task Kestrel_takes_a_certificate_from_its_own_variables_but_no_address()
    {
        using var folder = new TemporaryFolder();
        using X509Certificate2 certificate = LocalServer.Certificate();
        await File.WriteAllBytesAsync(folder["server.pfx"], certificate.Export(X509ContentType.Pfx, "secret"));
        Settings given = Read(
            "--urls https://127.0.0.1:0",
            ("Kestrel:Certificates:Default:Path", folder["server.pfx"]),
            ("Kestrel:Certificates:Default:Password", "secret"),
            ("Kestrel:Endpoints:Plain:Url", "http://127.0.0.1:0"));

        await using LocalServer server = await LocalServer.StartAsync(settings => given with { Data = settings.Data });
        using var client =
            new Client(server.Address, new() { RemoteCertificateValidationCallback = (_, sent, _, _) => certificate.Equals(sent) });

        Assert.StartsWith("https://", server.Address);
        (await client.PutAsync("m", Client.Sized(100))).Is(201);
        Assert.Equal(100, await client.ColumnsAsync("m"));
    }

    [Fact]
    public void The_server_carries_neither_a_compiler_nor_the_command()
    {
        string[] files =
        [
            .. JsonNode.Parse(File.ReadAllText(Path.ChangeExtension(typeof(ServerHost).Assembly.Location, "deps.json")))!["targets"]!
                .AsObject().SelectMany(target => target.Value!.AsObject())
                .SelectMany(library => library.Value!["runtime"]?.AsObject() ?? []).Select(file => Path.GetFileName(file.Key)),
        ];

        Assert.Contains("Orleans.Runtime.dll", files);
        Assert.All(files, file => Assert.DoesNotMatch("CodeAnalysis|Composition|Humanizer|HpSparse.Cli", file));
    }

    [Fact]
    public Task Every_route_but_health_needs_the_key() =>
        LocalServer.UseAsync(settings => settings with { ApiKey = "secret" }, async client =>
    {
        (await client.GetAsync("/health")).Is(200);
        (await client.GetAsync("/health/ready")).Is(200);
        (await client.SendAsync(HttpMethod.Head, "/health")).Is(200);
        (await client.SendAsync(HttpMethod.Head, "/health/ready")).Is(200);
        (await client.GetAsync("/models")).IsProblem(401, "API key");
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
    public async Task An_idle_model_leaves_memory_but_not_the_store()
    {
        await using LocalServer server = await LocalServer.StartAsync(settings => settings with { Idle = TimeSpan.FromSeconds(1) });
        await server.Client.PutAsync("m", Client.Sized(100));

        await Client.UntilAsync(() => server.Client.GetAsync("/models/m"), reply => !(bool)reply.Json["prepared"]!);
        await server.Meters.UntilAsync("hpsparse.cache.evictions", 1);

        Assert.Equal(100, await server.Client.ColumnsAsync("m"));
        Assert.Equal((0, 1), (server.Meters["hpsparse.cache.hits"], server.Meters["hpsparse.cache.misses"]));
    }

    private static async Task<bool> IsPreparedAsync(Client client, string name) =>
        (bool)(await client.GetAsync($"/models/{name}")).Json["prepared"]!;

    private static Settings Read(string line, params (string Name, string Value)[] variables)
    {
        var command = new ServerCommand();
        using var environment = new ConfigurationManager();
        Array.ForEach(variables, variable => environment[variable.Name] = variable.Value);
        return command.Read(command.Parse(line.Split(' ')), environment);
    }
}
