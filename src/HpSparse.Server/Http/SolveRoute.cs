using System.Buffers;
using System.Diagnostics;
using System.Net.Mime;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Threading.RateLimiting;
using HpSparse.Formats.Models;
using HpSparse.Server.Models;

namespace HpSparse.Server.Http;

/// <summary>POST /models/{name}/solve, in JSON or in little-endian doubles.</summary>
internal sealed class SolveRoute(Dispatcher dispatcher, Settings settings) : IDisposable
{
    private const string DeadlineHeader = "Deadline-Ms";

    /// <summary>Turns a request away before its body is read, wherever its model lives.</summary>
    private readonly ConcurrencyLimiter _admitted = new(new() { PermitLimit = settings.Workers + settings.Queue });

    public async Task SolveAsync(string name, HttpContext context)
    {
        long arrival = Stopwatch.GetTimestamp();
        name = Bodies.Checked(name);
        bool isBinary = context.Request.ContentType?.StartsWith(Bodies.Binary, StringComparison.OrdinalIgnoreCase) == true;
        Answer answer;
        bool isBatch;
        using (RateLimitLease place = _admitted.AttemptAcquire())
        {
            byte[] body = place.IsAcquired ? await Bodies.ReadAsync(context, Bounds.SolveBytes) : throw RefusalException.Busy();
            (Question question, isBatch, string? milliseconds) = isBinary ? (FromDoubles(body), false, null) : FromJson(body);
            var deadline = Deadline.In(TimeOf(milliseconds ?? context.Request.Headers[DeadlineHeader]) - Stopwatch.GetElapsedTime(arrival));
            (answer, bool isLocal) = await dispatcher.SolveAsync(name, question, deadline, context.RequestAborted);
            context.Response.Headers["Solve-Hops"] = isLocal ? "0" : "1";
        }

        context.Response.Headers["Solve-Status"] = string.Join(',', answer.Results.Select(result => result.Status));
        if (Array.FindIndex(answer.Results, result => !result.IsSolved) is >= 0 and int unsolved)
        {
            // An estimate that was cut short still goes out, under a code that no client mistakes for success.
            SolveStatus status = answer.Results[unsolved].Status;
            int code = status == SolveStatus.TimeLimit ? StatusCodes.Status504GatewayTimeout : StatusCodes.Status422UnprocessableEntity;
            await Problems.WriteAsync(context, code, $"Problem {unsolved + 1} ended as {status}.", new() { ["results"] = ToJson(answer) });
        }
        else if (isBinary && !context.Request.Headers.Accept.Contains(MediaTypeNames.Application.Json))
        {
            WriteDoubles(context.Response, answer);
        }
        else
        {
            JsonObject[] results = ToJson(answer);
            await context.Response.WriteAsJsonAsync<object>(
                isBatch || results.Length > 1 ? new { results } : results[0], context.RequestAborted);
        }
    }

    public void Dispose() => _admitted.Dispose();

    private static TimeSpan TimeOf(string? milliseconds)
    {
        double longest = Bounds.LongestDeadline.TotalMilliseconds;
        return milliseconds is null ? Bounds.UsualDeadline
            : double.TryParse(milliseconds, out double value) && value >= 0 && value <= longest ? TimeSpan.FromMilliseconds(value)
            : throw Bodies.Bad($"The deadline must be from 0 to {longest} milliseconds.");
    }

    private static Question FromDoubles(byte[] body) => body.Length % sizeof(double) == 0
        ? new([.. MemoryMarshal.Cast<byte, double>(body)], Count: null)
        : throw Bodies.Bad($"The body has {body.Length} bytes, which are no whole number of doubles.");

    private static (Question, bool IsBatch, string? Milliseconds) FromJson(byte[] body)
    {
        SolveBody request =
            JsonSerializer.Deserialize<SolveBody>(body, JsonSerializerOptions.Strict) ?? throw Bodies.Bad("The body is null.");
        string? milliseconds = request.DeadlineMs?.ToString("R", null);
        return request switch
        {
            { Measurements: { } one, Batch: null } => (new(one, Count: 1), false, milliseconds),
            { Measurements: null, Batch: [{ } first, ..] rows } when Array.TrueForAll(rows, row => row?.Length == first.Length) =>
                (new([.. rows.SelectMany(row => row)], rows.Length), true, milliseconds),
            _ => throw Bodies.Bad("Give either 'measurements', a list of numbers, or 'batch', a list of such lists of one length."),
        };
    }

    private static JsonObject[] ToJson(Answer answer) =>
    [
        .. answer.Results.Zip(answer.Signals.Chunk(answer.Signals.Length / answer.Results.Length), (result, signal) =>
        {
            JsonObject json = ResultJson.Of(result);
            json["signal"] = JsonValue.Create(signal);
            return json;
        }),
    ];

    private static void WriteDoubles(HttpResponse response, Answer answer)
    {
        if (answer.Results is [SolveResult only])
        {
            response.Headers["Solve-Iterations"] = $"{only.Iterations}";
            response.Headers["Solve-Residual"] = $"{only.RelativeResidual}";
            response.Headers["Solve-Estimated-Error"] = only.EstimatedError?.ToString("R", null);
        }

        response.ContentType = Bodies.Binary;
        response.ContentLength = (long)answer.Signals.Length * sizeof(double);
        response.BodyWriter.Write(MemoryMarshal.AsBytes(answer.Signals.AsSpan()));
    }
}
