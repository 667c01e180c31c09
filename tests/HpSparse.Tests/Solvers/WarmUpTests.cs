using System.Reflection;
using System.Runtime;
using System.Runtime.Loader;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

/// <summary>How many methods a call still waits for. Each case loads the library anew, since other tests have compiled it.</summary>
public sealed class WarmUpTests
{
    [Theory]
    [Trait("Length", "Long")]
    [InlineData("random")]
    [InlineData("blur")]
    [InlineData("basis")]
    public void Next_to_nothing_is_left_to_compile(string kind)
    {
        var context = new AssemblyLoadContext(kind);
        context.LoadFromAssemblyPath(typeof(SolveResult).Assembly.Location);
        Type fresh = context.LoadFromAssemblyPath(typeof(WarmUpTests).Assembly.Location).GetType(typeof(WarmUpTests).FullName!)!;

        object? compiled = fresh.GetMethod(nameof(CompiledBySolves), BindingFlags.NonPublic | BindingFlags.Static)!.Invoke(null, [kind]);

        Assert.InRange((long)compiled!, 0, 6);
    }

    private static long CompiledBySolves(string kind)
    {
        SensingOperator<double> a = kind switch
        {
            "random" => SensingOperator.Gaussian<double>(60, 200, seed: 1),
            "blur" => Planted.Blur(50, 100, 2).ToDense<double>(),
            _ => SensingOperator.Sampling<double>(128, [.. Enumerable.Range(0, 60).Select(i => 2 * i)]).Compose(Basis.Haar<double>(128)),
        };
        var solver = new AutoSolver<double>(a, new() { Concurrency = 1 });
        (double[] Y, SolveControl<double> Control)[] calls = [.. Enumerable.Range(0, 120).Select(seed => MakeUp(a, seed))];
        var s = new double[a.Columns];
        solver.WarmUp();

        long before = JitInfo.GetCompiledMethodCount(currentThread: true);
        foreach ((double[] y, SolveControl<double> control) in calls)
        {
            solver.Solve(y, s, control);
        }

        return JitInfo.GetCompiledMethodCount(currentThread: true) - before;
    }

    /// <summary>The periods share no factor, so the kinds of signal, noise and damage meet in many ways.</summary>
    private static (double[], SolveControl<double>) MakeUp(SensingOperator<double> a, int seed)
    {
        double[] signal = Planted.Signal(a.Columns, 1 << (seed % 7), seed);
        double[] y = a.Measure(seed % 3 == 0 ? Array.ConvertAll(signal, value => value == 0 ? 0 : 1.0) : signal, noise: seed % 2 * 0.01);
        return (y, (seed % 5) switch
        {
            0 => new() { Deviation = new double[a.Columns], WarmStart = true },
            1 => new() { AllowOutliers = true },
            2 => new() { ClipLevel = (y.Max(Math.Abs) / 2) + 1e-9 },
            3 => new() { Weights = Enumerable.Range(0, a.Rows).Select(row => (double)(row % 6)).ToArray() },
            _ => default,
        });
    }
}
