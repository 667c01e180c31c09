using System.Net;
using HpSparse.Formats;
using HpSparse.Formats.Models;

namespace HpSparse.Server;

/// <summary>Why a request is not served, with the HTTP status that says so. It can cross between silos.</summary>
[GenerateSerializer]
[Alias("refusal")]
internal sealed class RefusalException(HttpStatusCode status, string cause) : Exception(cause)
{
    [Id(0)]
    public HttpStatusCode Status { get; } = status;

    public static RefusalException Bad(string cause) => new(HttpStatusCode.BadRequest, cause);

    public static RefusalException NotFound(string name) => new(HttpStatusCode.NotFound, $"There is no model '{name}'.");

    public static RefusalException Busy() => new(HttpStatusCode.TooManyRequests, "The queue is full. Try again shortly.");

    public static RefusalException TooLarge(string cause) => new(HttpStatusCode.RequestEntityTooLarge, cause);

    public static RefusalException Unavailable(string cause) => new(HttpStatusCode.ServiceUnavailable, cause);

    public static RefusalException Late(string activity) => new(HttpStatusCode.GatewayTimeout, $"The deadline passed while {activity}.");

    /// <summary>No client sees this one: the work is done again, on what is there now.</summary>
    public static RefusalException Changed(string name) => new(HttpStatusCode.Conflict, $"The model '{name}' has changed meanwhile.");

    /// <summary>Does work that the command shares, and turns its refusals into the server's.</summary>
    public static TResult From<TResult>(Func<TResult> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is InputException or ArgumentException)
        {
            throw Bad(error is ArgumentException refusal ? ModelOptions.Explain(refusal) : error.Message);
        }
    }
}
