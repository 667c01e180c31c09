using System.Net;

namespace HpSparse.Service;

/// <summary>A web host around one solver. It listens on loopback alone, and reads no configuration that could change that.</summary>
internal static class SolveHost
{
    /// <param name="solver">Prepared once, and shared by every request.</param>
    /// <param name="port">0 for any free one.</param>
    public static WebApplication Create(SparseSolver<double> solver, int port = 0)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port);
            kestrel.Limits.MaxRequestBodySize = SolveRoute.MaxBodyBytes;
        });

        // A failure to start is thrown to the caller too, who says it in one line.
        builder.Logging.AddSimpleConsole().SetMinimumLevel(LogLevel.Warning).AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
        builder.Services.AddRoutingCore();
        builder.Services.AddSingleton(solver);
        builder.Services.AddSingleton<SolveRoute>();

        WebApplication host = builder.Build();
        host.MapPost(SolveRoute.Path, host.Services.GetRequiredService<SolveRoute>().HandleAsync);
        return host;
    }

    /// <summary>Where a started host takes requests.</summary>
    public static Uri Address(WebApplication host) => new(new Uri(host.Urls.Single()), SolveRoute.Path);
}
