using Microsoft.AspNetCore.Builder;

namespace HpSparse.Server.Tests;

/// <summary>A single server in this process, with a folder of its own.</summary>
public class LocalServer : IAsyncLifetime
{
    /// <summary>A model whose solves run until they are stopped.</summary>
    public const string Endless =
        """{"matrix": "gaussian:40x100:1", "method": "zap", "paper": true, "tolerance": 0, "maxIterations": 2e9}""";

    private WebApplication? _server;

    public DirectoryInfo Data { get; } = Directory.CreateTempSubdirectory("hpsparse-server-tests-");

    internal Client Client { get; private set; } = null!;

    internal Func<Settings, Settings> Change { get; init; } = settings => settings with { Workers = 2 };

    public async Task InitializeAsync()
    {
        _server = await ServerHost.CreateAsync(Change(new([new("http://127.0.0.1:0")], Data.FullName)));
        await _server.StartAsync();
        Client = new(_server.Urls.Single());
    }

    public async Task DisposeAsync()
    {
        Client.Dispose();
        await _server!.StopAsync();
        await _server.DisposeAsync();
        Data.Delete(recursive: true);
    }

    internal static async Task UseAsync(Func<Settings, Settings> change, Func<Client, Task> test)
    {
        var server = new LocalServer { Change = change };
        await server.InitializeAsync();
        try
        {
            await test(server.Client);
        }
        finally
        {
            await server.DisposeAsync();
        }
    }
}
