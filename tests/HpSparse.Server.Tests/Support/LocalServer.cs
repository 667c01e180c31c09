using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace HpSparse.Server.Tests;

/// <summary>A server in this process, with a folder of its own.</summary>
public sealed class LocalServer : IAsyncLifetime, IAsyncDisposable
{
    /// <summary>A model whose solves run until they are stopped.</summary>
    public const string Endless =
        """{"matrix": "gaussian:40x100:1", "method": "zap", "paper": true, "tolerance": 0, "maxIterations": 2e9}""";

    private readonly ErrorLog _log = new();
    private WebApplication _server = null!;
    private Func<Settings, Settings> _change = settings => settings;

    public string Address => _server.Urls.Single();

    internal TemporaryFolder Data { get; } = new();

    internal Client Client { get; private set; } = null!;

    internal GatedStore Store { get; private set; } = null!;

    internal Meters Meters { get; private set; } = null!;

    internal IServiceProvider Services => _server.Services;

    internal IEnumerable<string> Errors => _log.Lines;

    internal string[] Drafts => Directory.GetFiles(Data.Path, "*.tmp");

    public async Task InitializeAsync()
    {
        Settings settings = _change(new([new("http://127.0.0.1:0")], Data.Path) { Workers = 2 });
        Store = new(await ServerHost.OpenStoreAsync(settings));
        _server = ServerHost.Create(settings, Store);
        Services.GetRequiredService<ILoggerFactory>().AddProvider(_log);
        Meters = new(Services.GetRequiredService<Meter>());
        await _server.StartAsync();
        Client = new(Address);
    }

    public async Task DisposeAsync()
    {
        Client.Dispose();
        Store.OpenAll();
        await _server.StopAsync();
        await _server.DisposeAsync();
        Array.ForEach<IDisposable>([Meters, Store, Data, _log], part => part.Dispose());
    }

    async ValueTask IAsyncDisposable.DisposeAsync() => await DisposeAsync();

    internal static async Task<LocalServer> StartAsync(Func<Settings, Settings>? change = null)
    {
        var server = new LocalServer();
        server._change = change ?? server._change;
        await server.InitializeAsync();
        return server;
    }

    internal static async Task UseAsync(Func<Settings, Settings> change, Func<Client, Task> test)
    {
        await using LocalServer server = await StartAsync(change);
        await test(server.Client);
    }

    internal static X509Certificate2 Certificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        return new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
    }

    internal string FileOf(string name) => Data[Store.KeyOf(name)];

    private sealed class ErrorLog : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = new();

        public ILogger CreateLogger(string categoryName) => this;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Error;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel))
            {
                Lines.Enqueue(formatter(state, exception));
            }
        }

        public void Dispose() => Lines.Clear();
    }
}
