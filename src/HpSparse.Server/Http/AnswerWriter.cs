using System.Buffers;
using System.Net.Mime;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using HpSparse.Formats.Models;
using HpSparse.Server.Models;
using Microsoft.AspNetCore.Mvc;

namespace HpSparse.Server.Http;

/// <summary>Sends an answer in pieces, so that it is never held a second time as bytes, and gives up on a client that takes none.</summary>
internal sealed class AnswerWriter(HttpContext context, TimeSpan patience)
{
    private const int PieceLength = 1 << 13;

    private readonly HttpResponse _response = context.Response;
    private int _unflushed;

    public async Task WriteAsync(Answer answer, bool asDoubles, bool isBatch)
    {
        _response.Headers.ETag = Requests.TagOf(answer.Revision);
        _response.Headers["Solve-Status"] = string.Join(',', answer.Results.Select(result => result.Status));
        if (ProblemOf(answer) is { } problem)
        {
            (_response.StatusCode, _response.ContentType) = (problem.Status!.Value, MediaTypeNames.Application.ProblemJson);
            await WriteJsonAsync(answer, envelope: JsonSerializer.SerializeToNode(problem, JsonSerializerOptions.Web)!.AsObject());
        }
        else if (asDoubles)
        {
            await WriteDoublesAsync(answer);
        }
        else
        {
            _response.ContentType = $"{MediaTypeNames.Application.Json}; charset=utf-8";
            await WriteJsonAsync(answer, envelope: isBatch || answer.Results.Length > 1 ? [] : null);
        }

        // Kestrel sends the rest by itself only if nothing has been sent yet.
        await (_response.HasStarted ? FlushAsync() : Task.CompletedTask);
    }

    /// <summary>An estimate that was cut short still goes out, under a code that no client mistakes for success.</summary>
    private static ProblemDetails? ProblemOf(Answer answer)
    {
        int unsolved = Array.FindIndex(answer.Results, result => !result.IsSolved);
        if (unsolved < 0)
        {
            return null;
        }

        SolveStatus status = answer.Results[unsolved].Status;
        int code = status == SolveStatus.TimeLimit ? StatusCodes.Status504GatewayTimeout : StatusCodes.Status422UnprocessableEntity;
        return TypedResults.Problem($"Problem {unsolved + 1} ended as {status}.", statusCode: code).ProblemDetails;
    }

    private static void Open(Utf8JsonWriter json, JsonObject members)
    {
        json.WriteStartObject();
        foreach ((string name, JsonNode? value) in members)
        {
            json.WritePropertyName(name);
            JsonSerializer.Serialize(json, value);
        }
    }

    private static double[] PlacesOf(ReadOnlyMemory<bool> marks) =>
        [.. Enumerable.Range(0, marks.Length).Where(place => marks.Span[place])];

    private async Task WriteDoublesAsync(Answer answer)
    {
        if (answer.Results is [SolveResult only])
        {
            _response.Headers["Solve-Iterations"] = $"{only.Iterations}";
            _response.Headers["Solve-Residual"] = $"{only.RelativeResidual}";
            _response.Headers["Solve-Estimated-Error"] = only.EstimatedError?.ToString("R", null);
        }

        _response.ContentType = Bodies.Binary;
        double[][] parts = [answer.Signals, answer.Deviations, answer.Probabilities, Array.ConvertAll(answer.Outliers, Convert.ToDouble)];
        _response.ContentLength = parts.Sum(part => part.LongLength) * sizeof(double);
        foreach (double[] part in parts)
        {
            await WriteInPiecesAsync(part, piece => _response.BodyWriter.Write(MemoryMarshal.AsBytes(piece)));
        }
    }

    /// <param name="answer">What to write.</param>
    /// <param name="envelope">The members that go before the list of results; null for one result with nothing round it.</param>
    private async Task WriteJsonAsync(Answer answer, JsonObject? envelope)
    {
        using var json = new Utf8JsonWriter(_response.BodyWriter);
        if (envelope is not null)
        {
            Open(json, envelope);
            json.WriteStartArray("results");
        }

        for (int problem = 0; problem < answer.Results.Length; problem++)
        {
            Open(json, ResultJson.Of(answer.Results[problem]));
            await WriteArrayAsync(json, "signal", Row(answer.Signals, problem));
            if (answer.Deviations.Length > 0)
            {
                await WriteArrayAsync(json, "deviation", Row(answer.Deviations, problem));
                await WriteArrayAsync(json, "probability", Row(answer.Probabilities, problem));
            }

            if (answer.Outliers.Length > 0)
            {
                await WriteArrayAsync(json, Question.OutliersName, PlacesOf(Row(answer.Outliers, problem)));
            }

            json.WriteEndObject();
        }

        if (envelope is not null)
        {
            json.WriteEndArray();
            json.WriteEndObject();
        }

        ReadOnlyMemory<TEntry> Row<TEntry>(TEntry[] all, int problem)
        {
            int length = all.Length / answer.Results.Length;
            return all.AsMemory(problem * length, length);
        }
    }

    private async Task WriteArrayAsync(Utf8JsonWriter json, string name, ReadOnlyMemory<double> numbers)
    {
        json.WriteStartArray(name);
        await WriteInPiecesAsync(numbers, piece =>
        {
            foreach (double number in piece)
            {
                if (double.IsFinite(number))
                {
                    json.WriteNumberValue(number);
                }
                else
                {
                    json.WriteNullValue();
                }
            }

            json.Flush();
        });
        json.WriteEndArray();
    }

    private async Task WriteInPiecesAsync(ReadOnlyMemory<double> numbers, Action<ReadOnlySpan<double>> write)
    {
        for (int start = 0; start < numbers.Length; start += PieceLength)
        {
            ReadOnlyMemory<double> piece = numbers[start..Math.Min(numbers.Length, start + PieceLength)];
            write(piece.Span);
            _unflushed += piece.Length;
            if (_unflushed >= PieceLength)
            {
                await FlushAsync();
            }
        }
    }

    /// <summary>A flush that is cancelled ends the connection.</summary>
    private async Task FlushAsync()
    {
        using var stall = new CancellationTokenSource(patience);
        await _response.BodyWriter.FlushAsync(stall.Token);
        context.RequestAborted.ThrowIfCancellationRequested();
        _unflushed = 0;
    }
}
