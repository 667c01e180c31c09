using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace HpSparse.Server.Http;

/// <summary>Lets a request in by its key. A server without one is on loopback, and serves only requests that are addressed there.</summary>
internal sealed class Access(string? key)
{
    private const string Scheme = "Bearer ";

    private readonly byte[]? _hash = key is null ? null : Hash(key);

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    public Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        if (request.Path.Value is Routes.Health or Routes.Ready)
        {
            return next(context);
        }

        // Otherwise a web page could reach this server through a name of its own that resolves to loopback.
        if (_hash is null)
        {
            return IsLoopback(request.Host.Host)
                ? next(context)
                : throw new RefusalException(
                    HttpStatusCode.Forbidden, "Without an API key, the server answers only to a loopback address.");
        }

        string authorization = request.Headers.Authorization.ToString();
        string given = authorization.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? authorization[Scheme.Length..]
            : request.Headers["X-Api-Key"].ToString();
        return CryptographicOperations.FixedTimeEquals(Hash(given), _hash)
            ? next(context)
            : throw new RefusalException(
                HttpStatusCode.Unauthorized, "Send the API key as 'Authorization: Bearer KEY' or as 'X-Api-Key: KEY'.");
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));
}
