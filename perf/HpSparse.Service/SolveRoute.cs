using System.Buffers;
using System.Diagnostics;
using System.Globalization;
using System.IO.Pipelines;
using System.Runtime.InteropServices;

namespace HpSparse.Service;

/// <summary>POST /solve: M little-endian doubles in, N out, and the result in headers.</summary>
internal sealed class SolveRoute(SparseSolver<double> solver)
{
    public const string Path = "/solve";
    public const string DeadlineHeader = "Deadline-Ms";
    public const string StatusHeader = "Solve-Status";
    public const int MaxBodyBytes = 64 << 10;

    /// <summary>The deadline of a request that names none, and the longest that one may name.</summary>
    private const int LongestMilliseconds = 1000;

    private int RequestBytes => solver.Rows * sizeof(double);

    private int ResponseBytes => solver.Columns * sizeof(double);

    public async Task HandleAsync(HttpContext context)
    {
        long arrival = Stopwatch.GetTimestamp();
        if (!TryReadDeadline(context.Request, out TimeSpan deadline))
        {
            await RefuseAsync(
                context, StatusCodes.Status400BadRequest, $"{DeadlineHeader} must be a whole number from 0 to {LongestMilliseconds}.");
            return;
        }

        ReadResult body;
        try
        {
            // Asking for one byte too many waits for the end of a right body, and no longer than needed for a long one.
            body = await context.Request.BodyReader.ReadAtLeastAsync(RequestBytes + 1, context.RequestAborted);
        }
        catch (BadHttpRequestException error)
        {
            await RefuseAsync(context, error.StatusCode, error.Message);
            return;
        }

        bool fits = body.Buffer.Length == RequestBytes;
        SolveStatus status = fits ? Solve(body.Buffer, context, deadline - Stopwatch.GetElapsedTime(arrival)) : SolveStatus.None;
        context.Request.BodyReader.AdvanceTo(body.Buffer.End);
        if (!fits)
        {
            await RefuseAsync(
                context, StatusCodes.Status400BadRequest, $"The body must be {solver.Rows} little-endian doubles, {RequestBytes} bytes.");
        }
        else if (status == SolveStatus.InvalidInput)
        {
            await RefuseAsync(context, StatusCodes.Status422UnprocessableEntity, "The measurements hold a NaN or an infinity.");
        }
    }

    private static bool TryReadDeadline(HttpRequest request, out TimeSpan deadline)
    {
        int milliseconds = LongestMilliseconds;
        bool valid = !request.Headers.TryGetValue(DeadlineHeader, out var text)
            || int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out milliseconds);
        deadline = TimeSpan.FromMilliseconds(milliseconds);
        return valid && milliseconds <= LongestMilliseconds;
    }

    private static Task RefuseAsync(HttpContext context, int status, string reason)
    {
        context.Response.StatusCode = status;
        context.Response.ContentType = "text/plain; charset=utf-8";
        return context.Response.WriteAsync(reason, context.RequestAborted);
    }

    /// <summary>Solves, and writes the response unless the input was invalid.</summary>
    private SolveStatus Solve(in ReadOnlySequence<byte> body, HttpContext context, TimeSpan remaining)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(solver.Rows + solver.Columns);
        Span<double> y = rented.AsSpan(0, solver.Rows), s = rented.AsSpan(solver.Rows, solver.Columns);
        body.CopyTo(MemoryMarshal.AsBytes(y));
        SolveResult result = solver.Solve(y, s, new SolveControl<double>
        {
            TimeLimit = remaining > TimeSpan.Zero ? remaining : TimeSpan.Zero,
            CancellationToken = context.RequestAborted,
        });

        HttpResponse response = context.Response;
        response.Headers[StatusHeader] = result.Status.ToString();
        if (result.Status != SolveStatus.InvalidInput)
        {
            // An estimate that was cut short still goes out, under a code that no client mistakes for success.
            response.StatusCode = result.Status switch
            {
                SolveStatus.Exact or SolveStatus.Converged => StatusCodes.Status200OK,
                SolveStatus.TimeLimit => StatusCodes.Status504GatewayTimeout,
                SolveStatus.Cancelled => StatusCodes.Status499ClientClosedRequest,
                _ => StatusCodes.Status422UnprocessableEntity,
            };
            response.Headers["Solve-Iterations"] = result.Iterations.ToString(CultureInfo.InvariantCulture);
            response.Headers["Solve-Residual"] = result.RelativeResidual.ToString(CultureInfo.InvariantCulture);
            response.ContentType = "application/octet-stream";
            response.ContentLength = ResponseBytes;
            response.BodyWriter.Write(MemoryMarshal.AsBytes(s));
        }

        ArrayPool<double>.Shared.Return(rented);
        return result.Status;
    }
}
