using System.Text.Json;
using System.Threading.RateLimiting;
using HpSparse.Formats;
using HpSparse.Server.Models;
using HpSparse.Server.Storage;
using Microsoft.Extensions.Primitives;

namespace HpSparse.Server.Http;

/// <summary>GET of /models, and PUT, GET and DELETE of /models/{name}.</summary>
internal sealed class ModelRoutes(
    Dispatcher dispatcher, ModelStore store, Leases leases, Bodies bodies, MemoryBudget requests, Settings settings) : IDisposable
{
    private readonly ConcurrencyLimiter _admitted = new(new() { PermitLimit = settings.Workers + settings.Queue });

    public async Task<ListBody> ListAsync(CancellationToken cancellation)
    {
        List<(string Key, ModelDefinition? Model)> found = await store.ListAsync(cancellation);
        return new(
            [.. found.Select(pair => pair.Model).OfType<ModelDefinition>().OrderBy(model => model.Name, StringComparer.Ordinal)],
            [.. found.Where(pair => pair.Model is null).Select(pair => pair.Key).Order(StringComparer.Ordinal)]);
    }

    /// <summary>An upload goes from here to the store as a draft, and so never travels between silos.</summary>
    public async Task PutAsync(string name, HttpContext context)
    {
        CancellationToken hangUp = context.RequestAborted;
        Bodies.Limit(context, context.Request.HasJsonContentType() ? Bounds.OptionsBytes : Bounds.UploadBytes);
        (name, Precondition precondition) = (Requests.CheckedName(name), Requests.PreconditionOf(context.Request));
        using RateLimitLease place = _admitted.AttemptAcquire();
        using MemoryBudget.Share memory = place.IsAcquired ? requests.Open() : throw RefusalException.Busy();
        ArraySegment<byte> body = await bodies.ReadAsync(context, memory, deadline: null, hangUp);

        bool isUpload = body.AsSpan().StartsWith(NpyFormat.Magic);
        ArraySegment<byte> upload = isUpload ? body : ArraySegment<byte>.Empty;
        Dictionary<string, string> options = isUpload ? [] : OptionsIn(body);
        foreach ((string option, StringValues value) in context.Request.Query)
        {
            options[option] = value.ToString();
        }

        (int rows, int columns) = RefusalException.From(() => Recipe.Parse(options).SizeOf(upload));
        var draft = new ModelDefinition(name, Guid.NewGuid(), options, rows, columns);
        try
        {
            await store.WriteDraftAsync(draft, upload, hangUp);
            bool isNew = await dispatcher.CallAsync(
                name, Deadline.In(Bounds.LongestDeadline), (grain, attempt) => grain.PutAsync(draft, precondition, attempt), hangUp);
            context.Response.StatusCode = isNew ? StatusCodes.Status201Created : StatusCodes.Status200OK;
        }
        catch
        {
            await store.DiscardAsync(draft);
            throw;
        }

        await WriteAsync(context, draft, isPrepared: true);
    }

    public async Task GetAsync(string name, HttpContext context)
    {
        var deadline = Deadline.In(Bounds.UsualDeadline);
        ModelDefinition model = (await leases.GetAsync(Requests.CheckedName(name), deadline, context.RequestAborted)).Model;
        bool isPrepared =
            await dispatcher.CallAsync(name, deadline, (grain, _) => grain.IsPreparedAsync(model.Revision), context.RequestAborted);
        await WriteAsync(context, model, isPrepared);
    }

    /// <summary>It has as long as a PUT, since it may have to wait for one.</summary>
    public async Task DeleteAsync(string name, HttpContext context)
    {
        (name, Precondition precondition) = (Requests.CheckedName(name), Requests.PreconditionOf(context.Request));
        var deadline = Deadline.In(Bounds.LongestDeadline);
        bool existed = await dispatcher.CallAsync(
            name, deadline, (grain, attempt) => grain.DeleteAsync(precondition, attempt), context.RequestAborted);
        context.Response.StatusCode = existed ? StatusCodes.Status204NoContent : throw RefusalException.NotFound(name);
    }

    public void Dispose() => _admitted.Dispose();

    private static Dictionary<string, string> OptionsIn(ReadOnlySpan<byte> body)
    {
        if (body.Length > Bounds.OptionsBytes)
        {
            throw RefusalException.Bad($"The body is no .npy file, and JSON may have at most {Bounds.OptionsBytes:N0} bytes.");
        }

        return Bodies.Json<Dictionary<string, JsonElement>>(body, JsonSerializerOptions.Default)
            .Where(member => member.Value.ValueKind != JsonValueKind.Null)
            .ToDictionary(member => member.Key, member => TextOf(member.Value));

        // Unlike GetString, this throws a JsonException at the escape of half a character.
        static string TextOf(JsonElement value) =>
            value.ValueKind == JsonValueKind.String ? value.Deserialize<string>()! : value.GetRawText();
    }

    private static Task WriteAsync(HttpContext context, ModelDefinition model, bool isPrepared)
    {
        context.Response.Headers.ETag = Requests.TagOf(model.Revision);
        return context.Response.WriteAsJsonAsync(
            new ModelBody(model.Name, model.Revision, model.Rows, model.Columns, model.Options, isPrepared), context.RequestAborted);
    }
}
