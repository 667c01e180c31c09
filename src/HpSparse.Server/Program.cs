using System.CommandLine;
using System.Net.Sockets;
using System.Security.Cryptography;
using HpSparse.Cli.Options;
using HpSparse.Formats;
using HpSparse.Server.Storage;
using StackExchange.Redis;

namespace HpSparse.Server;

internal static class Program
{
    private const int BadInput = 2;

    private static async Task<int> Main(string[] arguments)
    {
        var command = new ServerCommand();
        ParseResult parsed = command.Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (Usage.FaultOf(arguments, parsed) is { } fault)
        {
            return Fail(fault);
        }

        if (parsed.Action is not null)
        {
            return parsed.Invoke();
        }

        try
        {
            IConfiguration environment =
                new ConfigurationBuilder().AddEnvironmentVariables("ASPNETCORE_").AddEnvironmentVariables().Build();
            Settings settings = command.Read(parsed, environment);
            using IStore store = await ServerHost.OpenStoreAsync(settings);
            await using WebApplication server = ServerHost.Create(settings, store);
            try
            {
                await server.StartAsync();
            }
            catch (Exception error) when (error is IOException or SocketException || IsOfTheCertificate(error))
            {
                // The silo has joined before the port or the certificate failed, and must not stay in the cluster as a ghost.
                await server.StopAsync();
                return Fail(IsOfTheCertificate(error) ? $"TLS cannot be set up: {error.Message}" : error.Message);
            }

            Console.WriteLine($"Listening on {string.Join(' ', server.Urls)}");
            await server.WaitForShutdownAsync();
            return 0;
        }
        catch (Exception error) when (IsOfTheSetting(error))
        {
            return Fail(error.Message);
        }
    }

    /// <summary>Whether the options or the surroundings are at fault, and not the program.</summary>
    private static bool IsOfTheSetting(Exception error) =>
        error is InputException or IOException or UnauthorizedAccessException or SocketException or RedisException or OrleansException;

    /// <summary>What Kestrel throws at one that cannot be read, is not for servers, or lacks its key.</summary>
    private static bool IsOfTheCertificate(Exception error) =>
        error is CryptographicException or InvalidOperationException or NotSupportedException;

    private static int Fail(string cause)
    {
        Console.Error.WriteLine($"error: {cause}".ReplaceLineEndings(" "));
        return BadInput;
    }
}
