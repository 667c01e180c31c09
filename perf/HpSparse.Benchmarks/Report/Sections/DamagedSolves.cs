using HpSparse.Benchmarks.Gate;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>What damaged measurements cost, in solves of whole ones.</summary>
internal static class DamagedSolves<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Signals = 64;

    public static IEnumerable<Finding> Measure()
    {
        var whole = Problem<T>.Experiment1(Signals);
        var solver = new AutoSolver<T>(whole.Operator);
        Workload yardstick = Ours<T>.OneByOne(solver, whole);
        (string Work, Problem<T> Problem)[] cases =
        [
            ("Experiment 1 with a fifth of the measurements lost", DamagedProblem<T>.Lost(Signals)),
            ("Experiment 1 with one measurement in twelve wild", DamagedProblem<T>.Wild(Signals)),
        ];
        foreach ((string work, Problem<T> problem) in cases)
        {
            Workload ours = Ours<T>.OneByOne(solver, problem);
            yield return new Race(work, ours, yardstick).Cost("Time in easy solves", ours, yardstick, Target.AtMost(Rules.DamageCost));
        }
    }
}
