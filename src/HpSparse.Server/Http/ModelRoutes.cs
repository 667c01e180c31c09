using System.Text.Json;
using System.Threading.RateLimiting;
using HpSparse.Formats;
using HpSparse.Server.Models;
using Microsoft.Extensions.Primitives;

namespace HpSparse.Server.Http;

/// <summary>PUT, GET and DELETE of /models/{name}.</summary>
internal sealed class ModelRoutes(Dispatcher dispatcher, Settings settings) : IDisposable
{
    /// <summary>Uploads are large, so only a few are read at a time.</summary>
    private readonly ConcurrencyLimiter _puts = new(new() { PermitLimit = settings.Workers, QueueLimit = settings.Queue });

    public async Task PutAsync(string name, HttpContext context)
    {
        name = Bodies.Checked(name);
        using RateLimitLease turn = await _puts.AcquireAsync(1, context.RequestAborted);
        int mostBytes = context.Request.HasJsonContentType() ? Bounds.OptionsBytes : Bounds.UploadBytes;
        byte[] body = turn.IsAcquired ? await Bodies.ReadAsync(context, mostBytes) : throw RefusalException.Busy();

        bool isUpload = body.AsSpan().StartsWith(NpyFormat.Magic);
        Dictionary<string, string> options = isUpload ? [] : OptionsIn(body);
        foreach ((string option, StringValues value) in context.Request.Query)
        {
            options[option] = value.ToString();
        }

        var wanted = new ModelDefinition(name, Guid.NewGuid(), options);
        (ModelDefinition stored, bool isNew) = await dispatcher.CallAsync(
            name, Deadline.In(Bounds.LongestDeadline), grain => grain.PutAsync(wanted, isUpload ? body : []), context.RequestAborted);
        context.Response.StatusCode = isNew ? StatusCodes.Status201Created : StatusCodes.Status200OK;
        await WriteAsync(context, new(stored, IsPrepared: true));
    }

    public async Task GetAsync(string name, HttpContext context) =>
        await WriteAsync(context, await CallAsync(name, context, grain => grain.GetAsync()));

    public async Task DeleteAsync(string name, HttpContext context) =>
        context.Response.StatusCode = await CallAsync(name, context, grain => grain.DeleteAsync())
            ? StatusCodes.Status204NoContent
            : throw RefusalException.NotFound(name);

    public void Dispose() => _puts.Dispose();

    private static Dictionary<string, string> OptionsIn(byte[] body)
    {
        if (body.Length > Bounds.OptionsBytes)
        {
            throw Bodies.Bad($"The body is no .npy file, and JSON may have at most {Bounds.OptionsBytes:N0} bytes.");
        }

        return (JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(body) ?? [])
            .Where(member => member.Value.ValueKind != JsonValueKind.Null)
            .ToDictionary(member => member.Key, member => TextOf(member.Value));

        static string TextOf(JsonElement value) => value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();
    }

    private static Task WriteAsync(HttpContext context, ModelState state)
    {
        ModelDefinition model = state.Definition;
        return context.Response.WriteAsJsonAsync(
            new ModelBody(model.Name, model.Revision, model.Rows, model.Columns, model.Options, state.IsPrepared), context.RequestAborted);
    }

    private Task<TResult> CallAsync<TResult>(string name, HttpContext context, Func<IModelGrain, Task<TResult>> call) =>
        dispatcher.CallAsync(Bodies.Checked(name), Deadline.In(Bounds.UsualDeadline), call, context.RequestAborted);
}
