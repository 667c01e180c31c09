using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace HpSparse.Benchmarks.Serving;

/// <summary>A server of our own on a free loopback port. It does not outlive its owner.</summary>
internal sealed partial class ChildProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly Process _process;
    private readonly TaskCompletionSource<Match> _started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentQueue<string> _lines = new();

    private ChildProcess(string program, string[] arguments, Regex ready, (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => Hear(line.Data, ready);
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public static bool HasRedis => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Join(folder, "redis-server")));

    /// <summary>A URL, or for Redis a host and a port.</summary>
    public string Address { get; private set; } = "";

    public string Log => string.Join('\n', _lines);

    /// <summary>Starts a .NET program that prints its URL when it is ready.</summary>
    public static Task<ChildProcess> ServeAsync(string assembly, string[] arguments, params (string, string)[] environment) =>
        new ChildProcess("dotnet", [assembly, .. arguments], Url(), environment).WaitAsync(address: null);

    public static Task<ChildProcess> RedisAsync(params string[] options)
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        int port = ((IPEndPoint)probe.LocalEndpoint).Port;
        probe.Stop();
        string[] arguments = ["--bind", "127.0.0.1", "--port", $"{port}", "--save", "", .. options];
        return new ChildProcess("redis-server", arguments, RedisReady(), []).WaitAsync($"127.0.0.1:{port}");
    }

    /// <summary>Asks it to stop, as a service manager does, and returns its exit code.</summary>
    public async Task<int> TerminateAsync()
    {
        using var kill = Process.Start("sh", ["-c", $"kill -TERM {_process.Id}"]);
        await _process.WaitForExitAsync().WaitAsync(Patience);
        return _process.ExitCode;
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    [GeneratedRegex(@"(?<=(Listening on|doubles to) )http://\S+")]
    private static partial Regex Url();

    [GeneratedRegex("Ready to accept")]
    private static partial Regex RedisReady();

    private void Hear(string? line, Regex ready)
    {
        _lines.Enqueue(line ?? "");
        if (line is null)
        {
            _started.TrySetException(new InvalidOperationException($"The server ended before it was ready:\n{Log}"));
        }
        else if (ready.Match(line) is { Success: true } match)
        {
            _started.TrySetResult(match);
        }
    }

    private async Task<ChildProcess> WaitAsync(string? address)
    {
        try
        {
            Match ready = await _started.Task.WaitAsync(Patience);
            Address = address ?? ready.Value;
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }
}
