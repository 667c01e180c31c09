using HpSparse.Benchmarks.Peers;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>Whole solves of the paper's Experiment 1.</summary>
internal static class Solves<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const string OneByOneName = "scikit-learn's OMP";
    private const string GramName = "scikit-learn's OMP with a Gram matrix";

    /// <summary>That mode copies the Gram matrix for each signal, and would take seconds over the whole batch.</summary>
    private const int GramSignals = 16;

    public static IEnumerable<Finding> Experiment1()
    {
        var problem = Problem<T>.Experiment1(count: 128);
        using PythonPeer python = Start(problem);

        // In float32 scikit-learn gives up short of the noise level, so it runs in double against both precisions.
        Workload? plain = python.Method<double>("one-by-one", problem.Count), gram = python.Method<double>("gram", GramSignals);
        var solver = new AutoSolver<T>(problem.Operator);

        const string Single = "Experiment 1, default solver, one signal";
        Workload single = Ours<T>.OneByOne(solver, problem), zap = Ours<T>.Zap(Problem<T>.Experiment1(), iterations: 400);
        var race = new Race(Single, zap, single, plain);
        yield return race.Cost("Time in ZAP iterations", single, zap, Target.AtMost(25));
        yield return race.BestSpeedUp(OneByOneName, single, plain, Target.AtLeast(wide: 25, narrow: 18)) with { Peer = python.Versions };
        yield return problem.Accuracy(Single, OneByOneName, single, plain);

        const string Batch = "Experiment 1, default solver, batch";
        Workload batch = Ours<T>.Batch(solver, problem);
        race = new Race(Batch, plain, batch, single, gram);
        yield return race.SpeedUp("one at a time", batch, single, Target.AtLeast(1.3));
        yield return race.SpeedUp(OneByOneName, batch, plain, Target.AtLeast(wide: 20, narrow: 15));
        yield return race.SpeedUp(GramName, batch, gram);
        yield return problem.Accuracy(Batch, OneByOneName, batch, plain);

        const string Greedy = "Experiment 1, `OmpSolver`, batch";
        Workload omp = Ours<T>.Batch(new OmpSolver<T>(problem.Operator, new() { Noise = Problem<T>.PaperNoise }), problem);
        race = new Race(Greedy, plain, omp, gram);
        Agreement<T>.Require(Greedy, omp.LastAnswer(), plain?.LastAnswer());
        Agreement<T>.Require(Greedy, omp.LastAnswer()[..(GramSignals * problem.Columns)], gram?.LastAnswer());
        yield return race.SpeedUp(OneByOneName, omp, plain, Target.AtLeast(wide: 25, narrow: 20));
        yield return race.SpeedUp(GramName, omp, gram);
    }

    /// <summary>One problem on a matrix that is seen once. Our set-up is timed, and the peer's scaling of the columns is not.</summary>
    public static IEnumerable<Finding> Once() =>
        [.. Once(Problem<T>.Experiment1(count: 64), Target.AtLeast(2)), .. Once(Problem<T>.Gaussian(2000, 10_000), Target.AtLeast(3))];

    public static IEnumerable<Finding> Threads()
    {
        const string Work = "Experiment 1, default solver, batch on two threads";
        var problem = Problem<T>.Experiment1(count: 512);
        using var workers = new WorkerPool(2);
        Workload one = Ours<T>.Batch(new AutoSolver<T>(problem.Operator), problem);
        Workload two = Ours<T>.Batch(new AutoSolver<T>(problem.Operator, new() { Workers = workers }), problem);
        Agreement<T>.Require(Work, one.Answer(), two.Answer());
        yield return new Race(Work, one, two).SpeedUp("one thread", two, one, Target.AtLeast(1.7));
    }

    private static Finding[] Once(Problem<T> problem, Target target)
    {
        string work = $"One problem on a new {problem.Size} matrix";
        using PythonPeer python = Start(problem);
        Workload? peer = python.Method<double>("one-by-one", problem.Count);
        Workload ours = Ours<T>.Once(problem);
        Finding speed = new Race(work, ours, peer).SpeedUp(OneByOneName, ours, peer, target);
        return [speed, problem.Accuracy(work, OneByOneName, ours, peer)];
    }

    private static PythonPeer Start(Problem<T> problem) => new("omp.py", new()
    {
        ["settings"] = [problem.Rows, Problem<T>.PaperNoise, GramSignals],
        ["matrix"] = [.. problem.Entries().SelectMany(row => Workload.Widen<T>(row))],
        ["measurements"] = Workload.Widen<T>(problem.Measurements),
    });
}
