using System.Reflection;
using HpSparse.Benchmarks.Serving;
using HpSparse.Server.Models;
using Microsoft.Extensions.DependencyInjection;
using StackExchange.Redis;

namespace HpSparse.Server.Tests;

/// <summary>Silos in this process, on a Redis of their own.</summary>
public sealed class ClusterTests
{
    [RedisFact]
    public async Task A_silo_that_Redis_forgot_is_not_ready_changes_nothing_and_never_answers_from_a_replaced_model()
    {
        using ChildProcess redis = await ChildProcess.RedisAsync();
        await using LocalServer old = await LocalServer.StartAsync(settings => settings with { Redis = redis.Address });
        (await old.Client.PutAsync("m", Client.Sized(60))).Is(201);
        Assert.Equal(60, await old.Client.ColumnsAsync("m"));
        (await old.Client.GetAsync("/health/ready")).Is(200);

        using ConnectionMultiplexer connection = await ConnectionMultiplexer.ConnectAsync($"{redis.Address},allowAdmin=true");
        await connection.GetServers().Single().FlushDatabaseAsync();
        (await old.Client.GetAsync("/health/ready")).IsProblem(503, "no longer a member");
        await Client.UntilAsync(() => old.Client.SolveDoublesAsync("m", new double[40]), reply => reply.Status == 404);

        await using LocalServer fresh = await LocalServer.StartAsync(settings => settings with { Redis = redis.Address });
        foreach (int columns in new[] { 70, 80 })
        {
            await fresh.Client.PutAsync("m", Client.Sized(columns));
            Assert.Equal(columns, await old.Client.ColumnsAsync("m"));
        }

        (await fresh.Client.DeleteAsync("m")).Is(204);
        (await old.Client.SolveDoublesAsync("m", new double[40])).Is(404);
        (await old.Client.PutAsync("m", Client.Sized(90))).IsProblem(503, "no longer a member");
        (await old.Client.GetAsync("/health/ready")).IsProblem(503, "no longer a member");
        Assert.Single(old.Errors, line => line.Contains("no longer a member"));
    }

    [RedisFact]
    public async Task What_is_larger_than_Orleans_usual_message_reaches_the_models_silo()
    {
        const int Rows = 1 << 14, Problems = 850;
        using ChildProcess redis = await ChildProcess.RedisAsync();
        await using LocalServer first = await LocalServer.StartAsync(settings => settings with { Redis = redis.Address });
        await using LocalServer second = await LocalServer.StartAsync(settings => settings with { Redis = redis.Address });
        byte[] upload = Client.Npy(new(Rows, 10, [.. Enumerable.Range(0, 10 * Rows).Select(i => Math.Sin(0.5 * i * i))]));
        (await first.Client.PutAsync("m?method=lms&maxIterations=0", upload)).Is(201);
        Reply probe = await first.Client.SolveDoublesAsync("m", new double[Rows]);
        Client far = probe.Is(200).Header("Solve-Hops") == "1" ? first.Client : second.Client;

        // 28 MB of zeros in JSON are 111 MB of doubles.
        string tag = (await far.PutAsync("m?method=lms&maxIterations=0", upload)).Is(200).Header("ETag");
        Reply reply = await far.SolveAsync("m", new { batch = Enumerable.Repeat(new int[Rows], Problems) });

        Assert.Equal(Problems, reply.Is(200).Json["results"]!.AsArray().Count);
        Assert.Equal(("1", tag), (reply.Header("Solve-Hops"), reply.Header("ETag")));
        Assert.Equal("m", (string?)Assert.Single((await far.GetAsync("/models")).Json["models"]!.AsArray())!["name"]);
    }

    [RedisFact]
    public async Task Uncertainty_and_its_refusal_cross_between_silos()
    {
        using ChildProcess redis = await ChildProcess.RedisAsync();
        await using LocalServer first = await LocalServer.StartAsync(settings => settings with { Redis = redis.Address });
        await using LocalServer second = await LocalServer.StartAsync(settings => settings with { Redis = redis.Address });
        Client[] clients = [first.Client, second.Client];
        (await first.Client.PutAsync("m", Client.Sized(100))).Is(201);
        (await first.Client.PutAsync("omp", """{"matrix": "gaussian:40x100:1", "method": "omp"}""")).Is(201);
        (double[] y, double[] expected) = UncertaintyTests.Plain();

        Reply[] replies = await Task.WhenAll(clients.Select(client => UncertaintyTests.AskAsync(client, "m", y)));
        Reply[] refusals = await Task.WhenAll(clients.Select(client => UncertaintyTests.AskAsync(client, "omp", y)));

        Assert.Equal(["0", "1"], replies.Select(reply => reply.Is(200).Header("Solve-Hops")).Order());
        Assert.All(replies, reply => Assert.Equal(expected, reply.Doubles));
        Assert.All(refusals, reply => reply.IsProblem(400, "needs the default solver"));
    }

    [RedisFact]
    public async Task Damage_and_outliers_cross_between_silos()
    {
        using ChildProcess redis = await ChildProcess.RedisAsync();
        await using LocalServer first = await LocalServer.StartAsync(settings => settings with { Redis = redis.Address });
        await using LocalServer second = await LocalServer.StartAsync(settings => settings with { Redis = redis.Address });
        (await first.Client.PutAsync("m", Client.Sized(100))).Is(201);
        Reply probe = await first.Client.SolveDoublesAsync("m", new double[40]);
        Client far = probe.Is(200).Header("Solve-Hops") == "1" ? first.Client : second.Client;
        var one = DamageTests.Case.Of(1);

        Reply doubles = await DamageTests.AskAsync(far, "m", DamageTests.Query, [.. one.Y, .. one.Weights]);
        Reply json = await far.SolveAsync(
            "m", new { measurements = DamageTests.WithNulls(one.Y), weights = one.Weights, outliers = true, clipped = 0.5 });

        Assert.All([doubles, json], reply => Assert.Equal("1", reply.Is(200).Header("Solve-Hops")));
        Assert.Equal([.. one.Signal, .. one.Marks], doubles.Doubles);
        Assert.Equal(one.Signal, json.Json["signal"]!.AsArray().Select(entry => (double)entry!));
        Assert.Equal(DamageTests.Case.Wild(1), (int)Assert.Single(json.Json["outliers"]!.AsArray())!);
    }

    /// <summary>Orleans would end the process on learning of its death, so only the table that the server reads says so.</summary>
    [Fact]
    public async Task A_silo_that_was_voted_dead_is_no_member()
    {
        await using LocalServer server = await LocalServer.StartAsync();
        var silo = server.Services.GetRequiredService<ILocalSiloDetails>();
        var entry = new MembershipEntry { SiloAddress = silo.SiloAddress, Status = SiloStatus.ShuttingDown };
        IMembershipTable table = DispatchProxy.Create<IMembershipTable, TableOfOne>();
        ((TableOfOne)table).Entry = entry;
        var membership = ActivatorUtilities.CreateInstance<Membership>(server.Services, table);

        await membership.RequireAsync(default);
        entry.Status = SiloStatus.Dead;

        RefusalException refusal = await Assert.ThrowsAsync<RefusalException>(() => membership.RequireAsync(default));
        Assert.Contains("no longer a member", refusal.Message);
    }

    public class TableOfOne : DispatchProxy
    {
        public MembershipEntry Entry { get; set; } = null!;

        protected override object Invoke(MethodInfo? targetMethod, object?[]? args) =>
            Task.FromResult(new MembershipTableData(Tuple.Create(Entry, ""), new(1, "")));
    }
}
