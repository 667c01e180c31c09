using System.Text.Json;

namespace HpSparse.Server.Http;

/// <summary>Turns every failure into problem details.</summary>
internal static partial class Problems
{
    public static async Task CatchAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            bool isUnrouted = context.Response.StatusCode is StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed;
            if (isUnrouted && !context.Response.HasStarted)
            {
                await WriteAsync(
                    context, context.Response.StatusCode, "There is no such route, or not for this method. See /openapi/v1.json.");
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            context.Response.StatusCode = StatusCodes.Status499ClientClosedRequest;
        }
        catch (Exception error) when (!context.Response.HasStarted)
        {
            (int status, string cause) = error switch
            {
                RefusalException refusal => ((int)refusal.Status, refusal.Message),
                BadHttpRequestException bad => (bad.StatusCode, bad.Message),
                JsonException => (StatusCodes.Status400BadRequest, $"The body is not the JSON that is expected: {error.Message}"),
                OutOfMemoryException => (StatusCodes.Status503ServiceUnavailable, "The server is out of memory."),
                _ => (StatusCodes.Status500InternalServerError, "The server failed; its log says why."),
            };
            if (status == StatusCodes.Status500InternalServerError)
            {
                // A refusal knows its cause. Anything else needs its stack.
                var log = context.RequestServices.GetRequiredService<ILogger<WebApplication>>();
                LogFailure(log, error.Message, error is RefusalException ? null : error);
            }

            await WriteAsync(context, status, cause);
        }
    }

    private static Task WriteAsync(HttpContext context, int status, string cause)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.RetryAfter = status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable ? "1" : default;
        headers.WWWAuthenticate = status is StatusCodes.Status401Unauthorized ? "Bearer" : default;
        return TypedResults.Problem(cause, statusCode: status).ExecuteAsync(context);
    }

    [LoggerMessage(LogLevel.Error, "A request failed: {Cause}")]
    private static partial void LogFailure(ILogger log, string cause, Exception? error);
}
