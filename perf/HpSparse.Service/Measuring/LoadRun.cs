using System.Diagnostics;
using System.Runtime.InteropServices;

namespace HpSparse.Service.Measuring;

/// <summary>Starts a host on a free loopback port and keeps it busy for a fixed time. It can be aimed at nothing else.</summary>
internal static class LoadRun
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(2);

    public static async Task<string> RunAsync(TimeSpan duration, int connections)
    {
        Model model = Model.Served;
        byte[][] bodies = Array.ConvertAll(model.Measurements(256), y => MemoryMarshal.AsBytes(y.AsSpan()).ToArray());
        var solver = new AutoSolver<double>(model.Matrix);
        solver.WarmUp();
        await using WebApplication host = SolveHost.Create(solver);
        await host.StartAsync();
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = SolveHost.Address(
            host),
            Timeout = TimeSpan.FromSeconds(10)
        };

        await DriveAsync(WarmUp);
        long start = Stopwatch.GetTimestamp();
        var times = new Percentiles((await DriveAsync(duration)).SelectMany(connection => connection));
        double rate = times.Count / Stopwatch.GetElapsedTime(start).TotalSeconds;
        await host.StopAsync();
        return $"""
            | Over HTTP on loopback | Solves a second | p50 | p99 | p99.9 |
            |---|---|---|---|---|
            | {model.Size}, {connections} connections, {duration.TotalSeconds} s | {rate:N0} | {times[50]:F2} ms | {times[99]:F2} ms | {times[99.9]:F2} ms |
            """;

        Task<List<double>[]> DriveAsync(TimeSpan length) =>
            Task.WhenAll(Enumerable.Range(0, connections).Select(first => SendAsync(client, bodies, first, length)));
    }

    /// <summary>Sends each request when the last is answered, and returns their milliseconds. Any failure ends the run.</summary>
    private static async Task<List<double>> SendAsync(HttpClient client, byte[][] bodies, int first, TimeSpan duration)
    {
        List<double> times = [];
        long start = Stopwatch.GetTimestamp();
        do
        {
            long sent = Stopwatch.GetTimestamp();
            using var body = new ByteArrayContent(bodies[(first + times.Count) % bodies.Length]);
            using HttpResponseMessage response = await client.PostAsync(SolveRoute.Path, body);
            response.EnsureSuccessStatusCode();
            times.Add(Stopwatch.GetElapsedTime(sent).TotalMilliseconds);
        }
        while (Stopwatch.GetElapsedTime(start) < duration);
        return times;
    }
}
