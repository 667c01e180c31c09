using System.Diagnostics.Metrics;
using System.Net;
using System.Net.Sockets;
using HpSparse.Formats;
using HpSparse.Server.Http;
using HpSparse.Server.Models;
using HpSparse.Server.Storage;
using OpenTelemetry.Metrics;
using Orleans.Configuration;
using StackExchange.Redis;

namespace HpSparse.Server;

/// <summary>Puts the web server, the silo and the store together. It reads no configuration that could open an address.</summary>
internal static class ServerHost
{
    /// <summary>The number rises when the grain's calls change, so that silos which cannot understand each other never meet.</summary>
    private const string ClusterName = "hpsparse-2";

    private const string MeterName = "HpSparse.Server";

    public static async Task<IStore> OpenStoreAsync(Settings settings) => settings.Redis is { } redis
        ? new RedisStore(await ConnectionMultiplexer.ConnectAsync(InputException.About("--redis", () => ConfigurationOptions.Parse(redis))))
        : new FolderStore(settings.Data, Folders.Sync);

    public static WebApplication Create(Settings settings, IStore store)
    {
        // Solves and set-ups keep their threads busy. So many more leave Orleans and Kestrel their usual number.
        ThreadPool.GetMinThreads(out _, out int completionThreads);
        ThreadPool.SetMinThreads(Environment.ProcessorCount + (2 * settings.Workers), completionThreads);

        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel => kestrel.Configure(settings.Kestrel));
        builder.WebHost.UseUrls([.. settings.Urls.Select(url => url.GetLeftPart(UriPartial.Authority))]);
        builder.Logging.AddSimpleConsole(console => console.SingleLine = true).SetMinimumLevel(LogLevel.Warning);

        // A failure to start is thrown to the caller too, who says it in one line.
        builder.Logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);

        // These two warn at every start: of the collector that was chosen on purpose, and of a check that has not run yet.
        builder.Logging.AddFilter("Orleans.Runtime.Silo", LogLevel.Error).AddFilter("Orleans.Runtime.Watchdog", LogLevel.Error);

        // The web server stops first, and finishes what it accepted while the silo still serves.
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = 2 * Bounds.LongestDeadline);

        builder.Services.AddSingleton(settings).AddSingleton(store).AddSingleton<ModelStore>();
        builder.Services.AddSingleton(services => services.GetRequiredService<IMeterFactory>().Create(MeterName));
        builder.Services.AddSingleton(services => RequestBudget(settings, services.GetRequiredService<Meter>()));
        builder.Services.AddSingleton<Leases>().AddSingleton<Membership>();
        builder.Services.AddSingleton<SolveQueue>().AddSingleton<Workshop>().AddSingleton<Dispatcher>();
        builder.Services.AddSingleton<ModelCache>().AddHostedService(services => services.GetRequiredService<ModelCache>());
        builder.Services.AddSingleton<Bodies>().AddSingleton<ModelRoutes>().AddSingleton<SolveRoute>();
        builder.Services.AddRouting().AddOpenApi(document => document.AddOperationTransformer(Routes.DescribeBodyAsync));
        builder.UseOrleans(silo => Configure(silo, settings));
        ExportMetrics(builder);

        WebApplication server = builder.Build();
        server.Use(Problems.CatchAsync).Use(new Access(settings.ApiKey).CheckAsync);
        Routes.Map(server);
        return server;
    }

    /// <summary>A quarter is shared, and the rest is for the one request that may overdraw.</summary>
    private static MemoryBudget RequestBudget(Settings settings, Meter meter)
    {
        var budget = new MemoryBudget(settings.RequestMemory / 4, most: settings.RequestMemory / 4 * 3, Bounds.PettyBytes);
        meter.CreateObservableUpDownCounter("hpsparse.queue.memory", () => budget.Taken, "By", "What requests and their answers hold.");
        return budget;
    }

    private static void Configure(ISiloBuilder silo, Settings settings)
    {
        var address = new IPEndPoint(settings.Silo.Address, FreePort(settings.Silo));
        if (settings.Redis is null)
        {
            silo.UseDevelopmentClustering(address);
        }
        else
        {
            silo.UseRedisClustering(settings.Redis);
        }

        silo.ConfigureEndpoints(address.Address, address.Port, gatewayPort: 0);
        silo.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = ClusterName);
        silo.Configure<SiloMessagingOptions>(messages =>
        {
            messages.ResponseTimeout = 2 * Bounds.LongestDeadline;
            messages.MaxMessageBodySize = Bounds.MessageBytes;
        });

        // A lost silo is noticed in about ten seconds, and the entries of a cluster that was lost whole are ignored after fifteen.
        silo.Configure<ClusterMembershipOptions>(membership =>
        {
            membership.ProbeTimeout = TimeSpan.FromSeconds(3);
            membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
        });
    }

    private static int FreePort(IPEndPoint wanted)
    {
        using var probe = new Socket(wanted.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        probe.Bind(wanted);
        return ((IPEndPoint)probe.LocalEndPoint!).Port;
    }

    /// <summary>Only to a collector that OpenTelemetry's own variables name.</summary>
    private static void ExportMetrics(WebApplicationBuilder builder)
    {
        Dictionary<string, string?> variables = Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
            .ToDictionary(name => name, Environment.GetEnvironmentVariable);
        if (variables.ContainsKey("OTEL_EXPORTER_OTLP_ENDPOINT") || variables.ContainsKey("OTEL_EXPORTER_OTLP_METRICS_ENDPOINT"))
        {
            variables.TryAdd("OTEL_SERVICE_NAME", "hpsparse-server");
            builder.Configuration.AddInMemoryCollection(variables);
            builder.Services.AddOpenTelemetry().WithMetrics(metrics => metrics
                .AddMeter("HpSparse", MeterName, "Microsoft.AspNetCore.Hosting", "Microsoft.Orleans", "System.Runtime")
                .AddOtlpExporter());
        }
    }
}
