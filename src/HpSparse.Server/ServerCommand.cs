using System.CommandLine;
using System.CommandLine.Help;
using System.Net;
using HpSparse.Cli.Options;
using HpSparse.Formats;
using HpSparse.Server.Http;

namespace HpSparse.Server;

/// <summary>The command line.</summary>
internal sealed class ServerCommand : Command
{
    private const string KeyVariable = "HPSPARSE_API_KEY", RedisVariable = "HPSPARSE_REDIS";

    private readonly Option<string> _urls = new("--urls")
    {
        Description = "Where to listen; several are joined by semicolons. Port 0 takes any free one.",
        HelpName = "URL",
        DefaultValueFactory = _ => "http://127.0.0.1:5080",
    };

    private readonly Option<string?> _data = Text("--data", "DIR", "The folder of a single server's models. [default: hpsparse-models]");
    private readonly Option<string?> _redis =
        Text("--redis", "CONNECTION", $"Join the cluster that shares this Redis. Or set {RedisVariable}.");
    private readonly Option<string?> _key =
        Text("--api-key", "KEY", $"Require this key, as any address but loopback must. Or set {KeyVariable}.");
    private readonly Option<string?> _silo = Text("--silo", "IP[:PORT]", "Where other machines' silos reach this one. [default: loopback]");
    private readonly Option<int?> _workers =
        Flags.Whole("--workers", "Solves at a time. [default: one for each processor]", "N", most: 1024);
    private readonly Option<int?> _queue = Flags.Whole("--queue", "Solves that may wait. [default: 256]", "N", least: 0, most: 1 << 20);
    private readonly Option<int?> _memory = Flags.Whole("--memory", "For prepared models. [default: half of what there is]", "MB");
    private readonly Option<int?> _idle = Flags.Whole("--idle", "Drop a model from memory after so long unused. [default: 600]", "SECONDS");

    public ServerCommand()
        : base("hpsparse-server", "Keeps sparse-recovery models and solves over HTTP.") =>
        Array.ForEach<Option>(
            [_urls, _data, _redis, _key, _silo, _workers, _queue, _memory, _idle, new HelpOption(), new VersionOption()], Add);

    public Settings Read(ParseResult parsed, IConfiguration environment)
    {
        var settings = new Settings(
            [.. parsed.GetRequiredValue(_urls).Split(';').Select(ParseUrl)], parsed.GetValue(_data) ?? "hpsparse-models");
        settings = settings with
        {
            Redis = parsed.GetValue(_redis) ?? (environment[RedisVariable] is { Length: > 0 } redis ? redis : null),
            ApiKey = (parsed.GetValue(_key) ?? environment[KeyVariable])?.Trim() is { Length: > 0 } key ? key : null,
            Kestrel = TlsIn(environment),
            Silo = parsed.GetValue(_silo) is { } silo ? ParseSilo(silo) : settings.Silo,
            Workers = parsed.GetValue(_workers) ?? settings.Workers,
            Queue = parsed.GetValue(_queue) ?? settings.Queue,
            Memory = (parsed.GetValue(_memory) * 1_000_000L) ?? settings.Memory,
            Idle = parsed.GetValue(_idle) is { } seconds ? TimeSpan.FromSeconds(seconds) : settings.Idle,
        };
        string? conflict = settings switch
        {
            { ApiKey: null } when Array.Find(settings.Urls, url => !Access.IsLoopback(url.Host)) is { } open =>
                $"{open.Host} is not loopback, so an API key is required. Set {KeyVariable}, or give --api-key.",
            _ when Array.Exists(settings.Urls, url => url.Scheme == Uri.UriSchemeHttps) && !HasCertificate(settings.Kestrel) =>
                "TLS needs a certificate. Set Kestrel__Certificates__Default__Path, and __KeyPath or __Password beside it.",
            { Redis: not null } when parsed.IsGiven(_data) => "--data does not go with --redis, which keeps the models itself.",
            { Redis: null } when parsed.IsGiven(_silo) => "--silo needs --redis: a single server's silo stays on loopback.",
            _ => null,
        };
        return conflict is null ? settings : throw new InputException(conflict);
    }

    private static Option<string?> Text(string name, string symbol, string description) =>
        new(name) { HelpName = symbol, Description = description };

    /// <summary>All but Kestrel's endpoints, which would open an address behind the back of --urls and its demand for a key.</summary>
    private static IConfiguration TlsIn(IConfiguration environment) => new ConfigurationBuilder()
        .AddInMemoryCollection(environment.GetSection("Kestrel").AsEnumerable(makePathsRelative: true)
            .Where(entry => !entry.Key.StartsWith("Endpoints", StringComparison.OrdinalIgnoreCase)))
        .Build();

    private static bool HasCertificate(IConfiguration kestrel) =>
        (kestrel["Certificates:Default:Path"] ?? kestrel["Certificates:Default:Subject"]) is { Length: > 0 };

    private static Uri ParseUrl(string text)
    {
        // Kestrel cannot find one free port for both of localhost's addresses.
        string plain = text.Replace("://*", "://[::]").Replace("://+", "://[::]").Replace("://localhost:0", "://127.0.0.1:0");
        return Uri.TryCreate(plain, UriKind.Absolute, out Uri? url) && url is { Scheme: "http" or "https", PathAndQuery: "/" } ? url
            : throw new InputException($"--urls has {InputException.Quote(text)}; give one like http://127.0.0.1:5080.");
    }

    private static IPEndPoint ParseSilo(string text) =>
        IPEndPoint.TryParse(text, out IPEndPoint? silo) && !silo.Address.Equals(IPAddress.Any) && !silo.Address.Equals(IPAddress.IPv6Any)
            ? silo
            : throw new InputException($"--silo is {InputException.Quote(text)}; it must be one private address of this machine.");
}
