using HpSparse.Benchmarks.Peers;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>One iteration of the paper's methods. Runs are long enough that a solve's start and finish are a few percent at most.</summary>
internal static class Iterations<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static IEnumerable<Finding> Zap() =>
    [
        .. Zap(Problem<T>.Gaussian(64, 256), iterations: 1000, readTarget: null),
        .. Zap(Problem<T>.Experiment1(), iterations: 400, Target.AtMost(1.35)),
        Batch("Batched ZAP iteration, 64 signals", Target.AtLeast(0.9)),
    ];

    public static IEnumerable<Finding> Lms() =>
    [
        .. Rows(Problem<T>.Gaussian(64, 256), passes: 400, Target.AtLeast(1)),
        .. Rows(Problem<T>.Experiment1(), passes: 100, Target.AtLeast(2)),
    ];

    public static IEnumerable<Finding> LargeZap() => Zap(Problem<T>.Gaussian(2000, 10_000), iterations: 64, Target.AtMost(1.35));

    public static IEnumerable<Finding> LargeLms() => Rows(Problem<T>.Gaussian(2000, 10_000), passes: 16, Target.AtLeast(1));

    /// <summary>Experiment 1's size, with the targets of a process that lacks AVX-512.</summary>
    public static IEnumerable<Finding> Avx2()
    {
        var problem = Problem<T>.Experiment1();
        return
        [
            Zap(problem, iterations: 400, readTarget: null)[0] with { Target = Target.AtLeast(1.5) },
            .. Rows(problem, passes: 100, Target.AtLeast(1.5)),
            Batch("Batched ZAP iteration, 64 signals", Target.AtLeast(1)),
        ];
    }

    /// <summary>The managed peers, and what a solve allocates.</summary>
    public static IEnumerable<Finding> Managed()
    {
        var problem = Problem<T>.Experiment1();
        string work = $"ZAP iteration, {problem.Size}";
        (Workload zap, Workload?[] peers) = Agreement<T>.Prepare(
            work, 200, count =>
                Ours<T>.Zap(problem, count), count => MathNetPeer<T>.Zap(problem, count), count => ReferencePeer.Zap(problem, count));
        var race = new Race(work, [zap, .. peers]);
        yield return race.SpeedUp("Math.NET", zap, peers[0]);
        if (peers[1] is not null)
        {
            yield return race.SpeedUp("the scalar reference", zap, peers[1], Target.AtLeast(7));
        }

        yield return Allocation(work, zap);
        work = $"LMS pass, {problem.Size}";
        (Workload lms, peers) =
            Agreement<T>.Prepare(work, 50, count => Ours<T>.Lms(problem, count), count => ReferencePeer.Lms(problem, count));
        if (peers[0] is not null)
        {
            yield return new Race(work, lms, peers[0]).SpeedUp("the scalar reference", lms, peers[0], Target.AtLeast(7));
        }

        yield return Allocation(work, lms);
    }

    private static Finding[] Zap(Problem<T> problem, int iterations, Target? readTarget)
    {
        string work = $"ZAP iteration, {problem.Size}";
        (Workload ours, Workload?[] peers) =
            Agreement<T>.Prepare(work, iterations, count => Ours<T>.Zap(problem, count), count => BlasPeer<T>.Zap(problem, count));
        Workload[] reads = Level1<T>.Reads(problem);
        var race = new Race(work, [peers[0], ours, .. reads]);
        return [race.SpeedUp("OpenBLAS", ours, peers[0], Target.AtLeast(1.8)),
            race.Cost("Time in reads of A", ours, race.Fastest(reads), readTarget)];
    }

    private static Finding Batch(string work, Target? target)
    {
        var problem = Problem<T>.Experiment1(count: 64);
        (Workload ours, Workload?[] peers) =
            Agreement<T>.Prepare(work, 100, count => Ours<T>.Zap(problem, count), count => BlasPeer<T>.Zap(problem, count));
        return new Race(work, ours, peers[0]).SpeedUp("OpenBLAS", ours, peers[0], target);
    }

    private static IEnumerable<Finding> Rows(Problem<T> problem, int passes, Target? target)
    {
        string work = $"LMS pass, {problem.Size}";
        (Workload ours, Workload?[] peers) =
            Agreement<T>.Prepare(work, passes, count => Ours<T>.Lms(problem, count), count => BlasPeer<T>.Lms(problem, count));
        yield return new Race(work, ours, peers[0]).SpeedUp("OpenBLAS", ours, peers[0], target);

        work = $"EFWLMS pass, {problem.Size}";
        (ours, peers) = Agreement<T>.Prepare(
            work,
            passes,
            count => Ours<T>.EfwLms(problem, count),
            count => BlasPeer<T>.EfwLms(problem, count, byGemv: true),
            count => BlasPeer<T>.EfwLms(problem, count, byGemv: false));
        var race = new Race(work, peers[0], ours, peers[1]);
        yield return race.SpeedUp("OpenBLAS", ours, race.Fastest(peers), target);
    }

    private static Finding Allocation(string work, Workload workload)
    {
        long bytes = workload.AllocatedBytes();
        return new Finding(work, "Bytes allocated by a solve", bytes, $"**{bytes}**", Target.AtMost(0));
    }
}
