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

    private static Finding Compare(string work, Workload ours, Workload? peer)
    {
        var race = new Race(work, ours, peer);
        Agreement<T>.Require(work, ours.LastAnswer(), peer?.LastAnswer());
        return race.Cost("Time over OpenBLAS and LAPACK's", ours, peer, Target.AtMost(1.5) with { InBoth = true });
    }
}
