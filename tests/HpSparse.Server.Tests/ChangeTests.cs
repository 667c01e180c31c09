using System.Net;
using HpSparse.Server.Models;
using HpSparse.Server.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace HpSparse.Server.Tests;

/// <summary>Changes take effect in order, only if they are still wanted, and for every request that comes after their answer.</summary>
public sealed class ChangeTests(LocalServer server) : IClassFixture<LocalServer>
{
    private static readonly Precondition None = new(null, null);

    private readonly Client _client = server.Client;
    private readonly Dispatcher _dispatcher = server.Services.GetRequiredService<Dispatcher>();

    [Fact]
    public async Task A_quick_change_does_not_overtake_a_slow_one()
    {
        Gate setUp = server.Store.HoldSetUp();
        Task<Reply> slow = _client.PutAsync("ordered", Client.Sized(60));
        await setUp.Reached;
        Task<bool> quick = GrainOf("ordered").PutAsync(await DraftAsync("ordered", 70), None, default);

        // A solve is not held up meanwhile, and an overtaking PUT would have time to show.
        (await _client.SolveDoublesAsync("ordered", new double[40])).Is(404);
        await Task.WhenAny(quick, Task.Delay(300));
        setUp.Open();

        (await slow).Is(201);
        Assert.False(await quick);
        Assert.Equal(70, await _client.ColumnsAsync("ordered"));
    }

    [Fact]
    public async Task A_PUT_whose_client_hung_up_holds_nothing_up_and_leaves_nothing()
    {
        await using LocalServer own = await LocalServer.StartAsync();
        await own.Client.PutAsync("m", Client.Sized(60));
        using var hangUp = new CancellationTokenSource();
        (Gate setUp, Gate discard) = (own.Store.HoldSetUp(), own.Store.Hold(nameof(IStore.DiscardAsync)));
        Task<Reply> abandoned = own.Client.PutAsync("m", Client.Sized(70), hangUp.Token);
        await setUp.Reached;

        await hangUp.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => abandoned);
        await discard.Reached;

        Assert.Equal(60, await own.Client.ColumnsAsync("m"));
        (await own.Client.DeleteAsync("m").WaitAsync(Client.Patience)).Is(204);
        own.Store.OpenAll();
        (await own.Client.PutAsync("m", Client.Sized(80))).Is(201);
        Assert.Empty(own.Drafts);
        Assert.Equal(1, own.Meters["hpsparse.cache.models"]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_DELETE_that_was_given_up_never_happens(bool isByTheClient)
    {
        string name = $"spared-{isByTheClient}";
        await _client.PutAsync(name, Client.Sized(60));
        using var hangUp = new CancellationTokenSource();
        Gate store = server.Store.Hold(nameof(IStore.ReadLineAsync));
        var deadline = Deadline.In(isByTheClient ? Client.Patience : TimeSpan.Zero);
        Task<bool> delete = _dispatcher.CallAsync(name, deadline, (grain, attempt) => grain.DeleteAsync(None, attempt), hangUp.Token);
        await store.Reached;

        await (isByTheClient ? hangUp.CancelAsync() : Task.CompletedTask);
        await Assert.ThrowsAnyAsync<Exception>(() => delete);

        // This one has its turn only when the DELETE has ended, and tells whether it found a model.
        (await _client.PutAsync(name, Client.Sized(70)).WaitAsync(Client.Patience)).Is(200);
        store.Open();
        Assert.Equal(70, await _client.ColumnsAsync(name));
    }

    [Fact]
    public async Task A_repeated_PUT_knows_its_own_work_and_a_discarded_one_cannot_land()
    {
        ModelDefinition draft = await DraftAsync("twice", 60), discarded = await DraftAsync("twice", 70);
        var isNew = new Precondition(OneOf: null, NoneOf: [Precondition.Any]);
        await server.Services.GetRequiredService<ModelStore>().DiscardAsync(discarded);

        Assert.True(await GrainOf("twice").PutAsync(draft, isNew, default));
        await GrainOf("twice").PutAsync(draft, isNew, default);
        RefusalException lost = await Assert.ThrowsAsync<RefusalException>(() => GrainOf("twice").PutAsync(discarded, None, default));

        Assert.Equal(HttpStatusCode.ServiceUnavailable, lost.Status);
        Assert.Equal(60, await _client.ColumnsAsync("twice"));
    }

    [Fact]
    public async Task A_condition_is_tested_again_if_the_store_changes_behind_the_grain()
    {
        string tag = (await _client.PutAsync("raced", Client.Sized(60))).Header("ETag");
        long prepared = server.Meters["hpsparse.cache.models"];
        Gate setUp = server.Store.HoldSetUp();
        Task<Reply> put = PutIfAsync("raced", 70, $"If-Match: {tag}");
        await setUp.Reached;

        await ReplaceBehindAsync("raced", 80);
        setUp.Open();

        (await put).IsProblem(412, "is at revision");
        Assert.Equal(prepared, server.Meters["hpsparse.cache.models"]);
        Assert.Equal(80, await _client.ColumnsAsync("raced"));
    }

    [Fact]
    public async Task A_lease_ends_and_is_renewed_from_the_store()
    {
        await using LocalServer own = await LocalServer.StartAsync();
        await own.Client.PutAsync("m", Client.Sized(60));
        Assert.Equal(60, await own.Client.ColumnsAsync("m"));
        Lease lease = await own.Services.GetRequiredService<Leases>().GetAsync("m", Deadline.In(Client.Patience), default);

        await ReplaceBehindAsync("m", 70, own);
        await Task.Delay(lease.End.Left + TimeSpan.FromMilliseconds(20));

        Assert.Equal(70, await own.Client.ColumnsAsync("m"));
        Assert.Equal(1, own.Meters["hpsparse.cache.models"]);
    }

    [Fact]
    public async Task A_solve_that_read_the_old_revision_gets_the_new_and_leaves_no_lease_on_the_old()
    {
        await _client.PutAsync("crossed", Client.Sized(60));
        Gate store = server.Store.Hold(nameof(IStore.ReadLineAsync));
        Task<Reply> early = _client.GetAsync("/models/crossed");
        await store.Reached;
        (await _client.PutAsync("crossed", Client.Sized(70))).Is(200);
        store.Open();

        Assert.Equal(60, (int)(await early).Json["columns"]!);
        Assert.Equal(70, (int)(await _client.GetAsync("/models/crossed")).Json["columns"]!);

        await ReplaceBehindAsync("crossed", 80);
        server.Services.GetRequiredService<ModelCache>().Drop("crossed", _ => true);
        Assert.Equal(80, await _client.ColumnsAsync("crossed"));
    }

    [Fact]
    public async Task A_store_that_does_not_answer_does_not_outlast_the_deadline()
    {
        Gate store = server.Store.Hold(nameof(IStore.ReadLineAsync));

        Reply reply = await _client.SolveDoublesAsync("silent", [1], deadline: "0").WaitAsync(Client.Patience);

        store.Open();
        reply.IsProblem(503, "did not answer in time");
    }

    [Fact]
    public async Task The_revision_is_the_ETag_and_a_change_can_depend_on_it()
    {
        (await PutIfAsync("tagged", 60, "If-Match: *")).IsProblem(412, "does not exist");
        Reply first = (await PutIfAsync("tagged", 60, "If-None-Match: *")).Is(201);
        string tag = first.Header("ETag");
        Assert.Equal($"\"{first.Json["revision"]}\"", tag);
        Assert.Equal(tag, (await _client.GetAsync("/models/tagged")).Header("ETag"));
        Assert.Equal(tag, (await _client.SolveDoublesAsync("tagged", new double[40])).Header("ETag"));

        (await PutIfAsync("tagged", 70, "If-None-Match: *")).Is(412);
        (await PutIfAsync("tagged", 70, $"If-None-Match: W/{tag}")).Is(412);
        (await PutIfAsync("tagged", 70, $"If-Match: W/{tag}")).Is(412);
        (await PutIfAsync("tagged", 70, $"If-Match: {tag.Trim('"')}")).IsProblem(400, "double quotes");
        string next = (await PutIfAsync("tagged", 70, $"If-Match: \"other\", {tag}")).Is(200).Header("ETag");

        (await PutIfAsync("tagged", 80, $"If-Match: {tag}")).IsProblem(412, next.Trim('"'));
        (await _client.SendAsync(HttpMethod.Delete, "/models/tagged", header: $"If-Match: {tag}")).Is(412);
        (await SolveIfAsync(tag)).Is(412);
        Assert.Equal(70, (await SolveIfAsync(next)).Is(200).Doubles.Length);
        (await _client.SendAsync(HttpMethod.Delete, "/models/tagged", header: $"If-Match: {next}")).Is(204);

        Task<Reply> SolveIfAsync(string wanted) =>
            _client.SendAsync(HttpMethod.Post, "/models/tagged/solve", Client.Doubles(new double[40]), $"If-Match: {wanted}");
    }

    private Task<Reply> PutIfAsync(string name, int columns, string condition) =>
        _client.SendAsync(HttpMethod.Put, $"/models/{name}", new StringContent(Client.Sized(columns)), condition);

    private IModelGrain GrainOf(string name) => server.Services.GetRequiredService<IGrainFactory>().GetGrain<IModelGrain>(name);

    private async Task<ModelDefinition> DraftAsync(string name, int columns, LocalServer? own = null)
    {
        var draft = new ModelDefinition(name, Guid.NewGuid(), new() { ["matrix"] = $"gaussian:40x{columns}:1" }, 40, columns);
        await (own ?? server).Services.GetRequiredService<ModelStore>().WriteDraftAsync(draft, matrix: default, default);
        return draft;
    }

    /// <summary>Does what a second grain of the same name would, on a silo that this one does not know of.</summary>
    private async Task ReplaceBehindAsync(string name, int columns, LocalServer? own = null)
    {
        var store = (own ?? server).Services.GetRequiredService<ModelStore>();
        await store.ReplaceAsync(name, await store.FindIncumbentAsync(name), await DraftAsync(name, columns, own));
    }
}
