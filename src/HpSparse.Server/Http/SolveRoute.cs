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

    private static readonly JsonSerializerOptions WithGaps = new(JsonSerializerOptions.Strict) { Converters = { new GapConverter() } };

    /// <summary>Turns a request away before its body is read, wherever its model lives.</summary>
    private readonly ConcurrencyLimiter _admitted = new(new() { PermitLimit = settings.Workers + settings.Queue });

    public async Task SolveAsync(string name, SolveQuery query, HttpContext context)
    {
        long arrival = Stopwatch.GetTimestamp();
        (HttpRequest request, CancellationToken hangUp) = (context.Request, context.RequestAborted);
        Bodies.Limit(context, Bounds.SolveBytes);
        name = Requests.CheckedName(name);
        bool isBinary = request.ContentType?.StartsWith(Bodies.Binary, StringComparison.OrdinalIgnoreCase) == true, isBatch;
        Deadline deadline = DeadlineOf(request.Headers[DeadlineHeader], arrival);
        Precondition precondition = Requests.PreconditionOf(request);
        Question asked = query.Read();
        Answer answer;

        // The memory stays taken until the answer has gone out, and the place only until there is one.
        using MemoryBudget.Share memory = requests.Open();
        using (RateLimitLease place = _admitted.AttemptAcquire())
        {
            Lease lease = place.IsAcquired ? await leases.GetAsync(name, deadline, hangUp) : throw RefusalException.Busy();
            ArraySegment<byte> body = await bodies.ReadAsync(context, memory, deadline, hangUp);
            await memory.TakeAsync(isBinary ? body.Count : (long)BytesPerJsonNumber * body.AsSpan().Count((byte)','), deadline, hangUp);
            (Question question, isBatch, double? milliseconds) = isBinary ? (FromDoubles(body, asked), false, null) : FromJson(body, asked);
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

    private static Question FromDoubles(ReadOnlySpan<byte> body, Question asked) => body.Length % sizeof(double) == 0
        ? asked with { Numbers = [.. MemoryMarshal.Cast<byte, double>(body)] }
        : throw RefusalException.Bad($"The body has {body.Length} bytes, which are no whole number of doubles.");

    private static (Question, bool IsBatch, double? Milliseconds) FromJson(ReadOnlySpan<byte> body, Question asked)
    {
        SolveBody<double> request = Bodies.Json<SolveBody<double>>(body, WithGaps);
        (double[] numbers, int count) = request switch
        {
            { Clipped: <= 0 or double.PositiveInfinity } =>
                throw RefusalException.Bad($"{Question.ClippedName} is {request.Clipped}; it must be a number above 0."),
            { Weights: null } when asked.WeightsFollow =>
                throw RefusalException.Bad($"?{Question.WeightsName} is for doubles. In JSON, give them as '{Question.WeightsName}'."),
            { Measurements: { } one, Batch: null } => (one, 1),
            { Measurements: null, Batch: [{ } first, ..] rows } when Array.TrueForAll(rows, row => row?.Length == first.Length) =>
                ([.. rows.SelectMany(row => row)], rows.Length),
            _ => throw RefusalException.Bad(
                "Give either 'measurements', a list of numbers, or 'batch', a list of such lists of one length."),
        };
        int gap = Array.IndexOf(numbers, double.NaN);
        if (gap >= 0 && request.Missing == false)
        {
            throw RefusalException.Bad($"Measurement {gap + 1} is null, and '{Question.MissingName}' is false.");
        }

        var question = new Question(numbers, count)
        {
            WantsUncertainty = request.Uncertainty ?? asked.WantsUncertainty,
            AllowsMissing = request.Missing ?? (asked.AllowsMissing || gap >= 0),
            Weights = request.Weights,
            AllowsOutliers = request.Outliers ?? asked.AllowsOutliers,
            ClipLevel = request.Clipped ?? asked.ClipLevel,
        };
        return (question, request.Batch is not null, request.DeadlineMs);
    }
}
