using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Threading.RateLimiting;
using HpSparse.Server.Models;

namespace HpSparse.Server.Http;

/// <summary>POST /models/{name}/solve, in JSON or in little-endian doubles.</summary>
internal sealed class SolveRoute(Dispatcher dispatcher, Leases leases, Bodies bodies, MemoryBudget requests, Settings settings)
    : IDisposable
{
    private const string DeadlineHeader = "Deadline-Ms";

    /// <summary>A number of JSON passes through a list that doubles as it grows, an array, and the array of the whole batch.</summary>
    private const int BytesPerJsonNumber = 4 * sizeof(double);

    /// <summary>Turns a request away before its body is read, wherever its model lives.</summary>
    private readonly ConcurrencyLimiter _admitted = new(new() { PermitLimit = settings.Workers + settings.Queue });

    public async Task SolveAsync(string name, string? uncertainty, HttpContext context)
    {
        long arrival = Stopwatch.GetTimestamp();
        (HttpRequest request, CancellationToken hangUp) = (context.Request, context.RequestAborted);
        Bodies.Limit(context, Bounds.SolveBytes);
        name = Requests.CheckedName(name);
        bool isBinary = request.ContentType?.StartsWith(Bodies.Binary, StringComparison.OrdinalIgnoreCase) == true, isBatch;
        Deadline deadline = DeadlineOf(request.Headers[DeadlineHeader], arrival);
        Precondition precondition = Requests.PreconditionOf(request);
        bool wantsUncertainty = uncertainty is not null && IsOn(uncertainty);
        Answer answer;

        // The memory stays taken until the answer has gone out, and the place only until there is one.
        using MemoryBudget.Share memory = requests.Open();
        using (RateLimitLease place = _admitted.AttemptAcquire())
        {
            Lease lease = place.IsAcquired ? await leases.GetAsync(name, deadline, hangUp) : throw RefusalException.Busy();
            ArraySegment<byte> body = await bodies.ReadAsync(context, memory, deadline, hangUp);
            await memory.TakeAsync(isBinary ? body.Count : (long)BytesPerJsonNumber * body.AsSpan().Count((byte)','), deadline, hangUp);
            (Question question, isBatch, double? milliseconds) =
                isBinary ? (FromDoubles(body, wantsUncertainty), false, null) : FromJson(body, wantsUncertainty);
            deadline = milliseconds is null ? deadline : DeadlineOf(milliseconds.Value, arrival);
            await memory.TakeAsync(question.AnswerBytes(lease.Model), deadline, hangUp);
            (answer, bool isLocal) = await dispatcher.SolveAsync(lease, question, deadline, hangUp);
            context.Response.Headers["Solve-Hops"] = isLocal ? "0" : "1";
        }

        // Only the answer tells which revision solved.
        precondition.Require(name, exists: true, answer.Revision);
        await new AnswerWriter(context, settings.Patience).WriteAsync(answer, isBinary && !Requests.PrefersJson(request), isBatch);
    }

    public void Dispose() => _admitted.Dispose();

    private static bool IsOn(string uncertainty) => RefusalException.From(() => Recipe.IsOn(Question.UncertaintyName, uncertainty));

    private static Deadline DeadlineOf(string? milliseconds, long arrival) => milliseconds is null
        ? Deadline.In(Bounds.UsualDeadline)
        : DeadlineOf(double.TryParse(milliseconds, out double value) ? value : double.NaN, arrival);

    private static Deadline DeadlineOf(double milliseconds, long arrival)
    {
        double longest = Bounds.LongestDeadline.TotalMilliseconds;
        return milliseconds >= 0 && milliseconds <= longest
            ? Deadline.In(TimeSpan.FromMilliseconds(milliseconds) - Stopwatch.GetElapsedTime(arrival))
            : throw RefusalException.Bad($"The deadline must be from 0 to {longest} milliseconds.");
    }

    private static Question FromDoubles(ReadOnlySpan<byte> body, bool wantsUncertainty) => body.Length % sizeof(double) == 0
        ? new([.. MemoryMarshal.Cast<byte, double>(body)], Count: null, wantsUncertainty)
        : throw RefusalException.Bad($"The body has {body.Length} bytes, which are no whole number of doubles.");

    private static (Question, bool IsBatch, double? Milliseconds) FromJson(ReadOnlySpan<byte> body, bool wantsUncertainty)
    {
        SolveBody request = Bodies.Json<SolveBody>(body, JsonSerializerOptions.Strict);
        wantsUncertainty = request.Uncertainty ?? wantsUncertainty;
        return request switch
        {
            { Measurements: { } one, Batch: null } => (new(one, Count: 1, wantsUncertainty), false, request.DeadlineMs),
            { Measurements: null, Batch: [{ } first, ..] rows } when Array.TrueForAll(rows, row => row?.Length == first.Length) =>
                (new([.. rows.SelectMany(row => row)], rows.Length, wantsUncertainty), true, request.DeadlineMs),
            _ => throw RefusalException.Bad(
                "Give either 'measurements', a list of numbers, or 'batch', a list of such lists of one length."),
        };
    }
}
