using System.Runtime.CompilerServices;
using HpSparse.Benchmarks.Peers;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>The solvers' constructors.</summary>
internal static class SetUp<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static IEnumerable<Finding> Measure(int rows, int columns)
    {
        var problem = Problem<T>.Gaussian(rows, columns, noise: 0);
        yield return Compare($"Set-up of ZAP, {problem.Size}", Ours<T>.ZapSetUp(problem), BlasSetUp<T>.Zap(problem));
        yield return Compare($"Set-up of the default solver, {problem.Size}", Ours<T>.AutoSetUp(problem), BlasSetUp<T>.Auto(problem));
    }

    /// <summary>What the default solver keeps alive beside the caller's matrix, in matrices.</summary>
    public static IEnumerable<Finding> Memory()
    {
        DenseMatrix<T> a = SensingOperator.Gaussian<T>(1024, 4096, seed: 1);
        double one = Kept(threads: 1), further = Kept(threads: 2) - one;
        const string Work = "Memory of the default solver at 1024×4096";
        yield return new Finding(Work, "With one thread's, in matrices", one, $"**{one:F2}**", Target.AtMost(2.5));
        yield return new Finding(Work, "Each further thread's", further, $"**{further:F2}**", Target.AtMost(0.25));

        [MethodImpl(MethodImplOptions.NoInlining)]
        double Kept(int threads)
        {
            long before = GC.GetTotalMemory(forceFullCollection: true);
            var solver = new AutoSolver<T>(a, new() { Concurrency = threads });
            long bytes = GC.GetTotalMemory(forceFullCollection: true) - before;
            GC.KeepAlive(solver);
            return (double)bytes / a.Rows / a.Columns / Unsafe.SizeOf<T>();
        }
    }

    private static Finding Compare(string work, Workload ours, Workload? peer)
    {
        var race = new Race(work, ours, peer);
        Agreement<T>.Require(work, ours.LastAnswer(), peer?.LastAnswer());
        return race.Cost("Time over OpenBLAS and LAPACK's", ours, peer, Target.AtMost(1.5) with { InBoth = true });
    }
}
