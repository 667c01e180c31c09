using System.Diagnostics;
using System.Net.Http.Json;
using System.Runtime.InteropServices;
using HpSparse.Benchmarks.Serving;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>The server against the bare library and the small example host, on Experiment 1. The client shares their cores.</summary>
internal static class Servers
{
    private const string Work = "Experiment 1 over HTTP, two connections", Model = "/models/m";
    private const int Connections = 2, Rounds = 7, Signals = 128;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(6), Turn = TimeSpan.FromSeconds(1);

    public static IEnumerable<Finding> Measure() => MeasureAsync().GetAwaiter().GetResult();

    private static async Task<List<Finding>> MeasureAsync()
    {
        string server = Build("src/HpSparse.Server"), service = Build("perf/HpSparse.Service");
        DirectoryInfo data = Directory.CreateTempSubdirectory("hpsparse-server-");
        List<ChildProcess> children = [];
        try
        {
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            var problem = Problem<double>.Experiment1(Signals);
            var solver = new AutoSolver<double>(problem.Operator);
            string example = await KeepAsync(ChildProcess.ServeAsync(service, ["serve", "--port", "0"]));
            string alone = await SiloAsync("--data", data.FullName);
            await PutAsync(alone + Model, isReplicated: false);
            List<Route> routes =
            [
                new(
                    "The bare library, on two threads",
                    (_, signal) => Task.FromResult(solver.Solve(problem.Y(signal), new double[problem.Columns]))),
                new("The example host", Posting(_ => example)),
                new("One silo", Posting(_ => $"{alone}{Model}/solve")),
            ];
            if (ChildProcess.HasRedis)
            {
                string redis = await KeepAsync(ChildProcess.RedisAsync());
                string[] silos = [await SiloAsync("--redis", redis), await SiloAsync("--redis", redis)];
                await PutAsync(silos[0] + Model, isReplicated: false);
                await PutAsync($"{silos[0]}/models/everywhere", isReplicated: true);
                using HttpResponseMessage probe = await PostAsync($"{silos[0]}{Model}/solve", signal: 0);
                int owner = int.Parse(probe.Headers.GetValues("Solve-Hops").Single(), null);
                routes.Add(new("Two silos, with a replica on each", Posting(connection => $"{silos[connection]}/models/everywhere/solve")));
                routes.Add(new("Two silos, asking the model's own", Posting(_ => $"{silos[owner]}{Model}/solve")));
                routes.Add(new("Two silos, asking the other", Posting(_ => $"{silos[1 - owner]}{Model}/solve")));
            }

            return await RaceAsync(routes);

            Task<string> SiloAsync(params string[] options) =>
                KeepAsync(ChildProcess.ServeAsync(server, ["--urls", "http://127.0.0.1:0", .. options]));

            async Task PutAsync(string url, bool isReplicated) =>
                (await client.PutAsJsonAsync(url, new { matrix = "gaussian:200x1000:1", replicated = isReplicated }))
                    .EnsureSuccessStatusCode();

            Func<int, int, Task> Posting(Func<int, string> url) =>
                async (connection, signal) => (await PostAsync(url(connection), signal)).Dispose();

            async Task<HttpResponseMessage> PostAsync(string url, int signal)
            {
                using var body = new ByteArrayContent([.. MemoryMarshal.AsBytes(problem.Y(signal))]);
                body.Headers.ContentType = new("application/octet-stream");
                return (await client.PostAsync(url, body)).EnsureSuccessStatusCode();
            }
        }
        finally
        {
            children.ForEach(child => child.Dispose());
            data.Delete(recursive: true);
        }

        async Task<string> KeepAsync(Task<ChildProcess> starting)
        {
            children.Add(await starting);
            return children[^1].Address;
        }
    }

    private static string Build(string project) =>
        Tool.Run("dotnet", ["build", project, "-c", "Release", "-t:Build", "-getProperty:TargetPath"]).Trim();

    private static async Task<List<Finding>> RaceAsync(List<Route> routes)
    {
        for (int round = -1; round < Rounds; round++)
        {
            foreach (Route route in routes)
            {
                await route.RunAsync(round < 0 ? WarmUp : Turn, counts: round >= 0);
            }
        }

        double share = Statistics.PairedRatio(routes[2].Rates, routes[1].Rates);
        List<Finding> findings = [.. routes.Select(route => route.Finding)];
        findings.Add(new(Work, "One silo's throughput over the example host's", share, $"**{share:F2}**", Target.AtLeast(0.7)));
        if (routes is [_, _, _, _, Route own, Route other])
        {
            double hop = other.Percentile(50) - own.Percentile(50);
            findings.Add(new(Work, "What a hop adds to p50", hop, $"**{Figures.Time(hop)}**"));
        }

        return findings;
    }

    /// <param name="Name">What is asked.</param>
    /// <param name="SolveAsync">Takes a connection and a signal.</param>
    private sealed record Route(string Name, Func<int, int, Task> SolveAsync)
    {
        private readonly List<double> _times = [];

        public List<double> Rates { get; } = [];

        public Finding Finding => new(
            Work,
            $"{Name}: solves a second (p50 / p99)",
            Statistics.Median(Rates),
            $"**{Statistics.Median(Rates):N0}** ({Figures.Time(Percentile(50))} / {Figures.Time(Percentile(99))})");

        public double Percentile(int percent) => _times.Order().ElementAt(_times.Count * percent / 100);

        public async Task RunAsync(TimeSpan length, bool counts)
        {
            long start = Stopwatch.GetTimestamp();
            List<double>[] times = await Task.WhenAll(Enumerable.Range(0, Connections).Select(connection => Task.Run(async () =>
            {
                List<double> own = [];
                for (long sent = start; Stopwatch.GetElapsedTime(start) < length; sent = Stopwatch.GetTimestamp())
                {
                    await SolveAsync(connection, own.Count % Signals);
                    own.Add(Stopwatch.GetElapsedTime(sent).TotalSeconds);
                }

                return own;
            })));
            if (counts)
            {
                Rates.Add(times.Sum(own => own.Count) / Stopwatch.GetElapsedTime(start).TotalSeconds);
                _times.AddRange(times.SelectMany(own => own));
            }
        }
    }
}
