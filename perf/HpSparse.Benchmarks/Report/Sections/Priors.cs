using CommunityToolkit.HighPerformance;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>What a complex solve costs beside a real one of the same shape, sparsity and signal-to-noise ratio.</summary>
internal static class Priors<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Signals = 64;

    public static IEnumerable<Finding> Measure()
    {
        var real = Problem<T>.Experiment1(Signals);
        T[] parts = [.. new Problem<T>(SensingOperator.Gaussian<T>(200, 2000, seed: 1), 0, 0, 0).Entries().SelectMany(row => row)];
        var complex =
            new Problem<T>(ComplexOperator.Dense(new ReadOnlySpan2D<T>(parts, 200, 2000)), 30, Problem<T>.PaperNoise, Signals, parts: 2);
        (string Name, Func<SensingOperator<T>, SparseSolver<T>> Prepare)[] methods =
            [("default solver", a => new AutoSolver<T>(a)), ("`OmpSolver`", a => new OmpSolver<T>(a))];
        foreach ((string name, Func<SensingOperator<T>, SparseSolver<T>> prepare) in methods)
        {
            Workload ours = Ours<T>.OneByOne(prepare(complex.Operator), complex);
            Workload yardstick = Ours<T>.OneByOne(prepare(real.Operator), real);
            yield return new Race($"Experiment 1 in complex numbers, {name}", ours, yardstick)
                .Cost("Time over that of a real solve", ours, yardstick, Target.AtMost(5));
        }
    }
}
