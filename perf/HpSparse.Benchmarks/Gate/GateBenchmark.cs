using BenchmarkDotNet.Attributes;

namespace HpSparse.Benchmarks.Gate;

/// <summary>Hands BenchmarkDotNet a list of turns, which it runs in order.</summary>
public class GateBenchmark
{
    private static int _next;

    private Action _run = () => { };

    public static IEnumerable<int> Turns => Enumerable.Range(0, Schedule.Count);

    [ParamsSource(nameof(Turns))]
    public int Turn { get; set; }

    /// <summary>Static, because BenchmarkDotNet makes the instances.</summary>
    internal static IReadOnlyList<Func<Action>> Schedule { get; set; } = [];

    /// <summary>Every turn prepares anew, so that no side keeps a lucky place in the caches or inherits the other's garbage.</summary>
    [GlobalSetup]
    public void Prepare()
    {
        // Out of order, the turns would no longer be interleaved.
        _next = Turn == _next
            ? (Turn + 1) % Schedule.Count
            : throw new InvalidOperationException($"Turn {Turn} ran in place of turn {_next}.");
        GC.Collect();
        _run = Schedule[Turn]();
    }

    [Benchmark]
    public void Run() => _run();
}
