using System.CommandLine;
using HpSparse.Service.Measuring;

namespace HpSparse.Service;

internal static class Program
{
    private static Task<int> Main(string[] arguments)
    {
        Option<int> port = Bounded("--port", "The loopback port; 0 for any free one.", fallback: 5080, least: 0, most: 65_535);
        var serve = new Command("serve", "Serve POST /solve on loopback until Ctrl-C.") { port };
        serve.SetAction((parsed, cancellation) => ServeAsync(parsed.GetValue(port), cancellation));

        Option<int> seconds = Bounded("--seconds", "How long to measure.", fallback: 5, least: 1, most: 60);
        Option<int> connections = Bounded("--connections", "How many requests are in flight.", fallback: 2, least: 1, most: 256);
        var load = new Command("load", "Start a host of its own and report its throughput and latency.") { seconds, connections };
        load.SetAction(async (parsed, _) => Console.WriteLine(
            await LoadRun.RunAsync(TimeSpan.FromSeconds(parsed.GetValue(seconds)), parsed.GetValue(connections))));

        var latency = new Command("latency", "Measure a million solves and the first solve, in process.");
        latency.SetAction(_ => Console.WriteLine(Latency.Run()));

        // The latency command runs this one in fresh processes.
        var warmUp = new Argument<bool>("warm-up");
        var first = new Command("first") { warmUp };
        first.Hidden = true;
        first.SetAction(parsed => Console.WriteLine(Latency.FirstSolve(parsed.GetValue(warmUp))));

        return new RootCommand("HpSparse in an ASP.NET Core host.") { serve, load, latency, first }.Parse(arguments).InvokeAsync();
    }

    private static async Task<int> ServeAsync(int port, CancellationToken cancellation)
    {
        var solver = new AutoSolver<double>(Model.Served.Matrix);
        solver.WarmUp();
        await using WebApplication host = SolveHost.Create(solver, port);
        try
        {
            await host.StartAsync(cancellation);
        }
        catch (IOException error)
        {
            await Console.Error.WriteLineAsync($"error: {error.Message}");
            return 2;
        }

        Console.WriteLine($"POST {solver.Rows} little-endian doubles to {SolveHost.Address(host)}");
        await host.WaitForShutdownAsync(cancellation);
        return 0;
    }

    private static Option<int> Bounded(string name, string description, int fallback, int least, int most) => new(name)
    {
        Description = description,
        DefaultValueFactory = _ => fallback,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (!int.TryParse(text, out int value) || value < least || value > most)
            {
                result.AddError($"{name} is {text}; it must be a whole number from {least} to {most}.");
            }

            return value;
        },
    };
}
