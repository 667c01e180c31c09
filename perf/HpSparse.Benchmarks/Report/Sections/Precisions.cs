using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>
/// The same work in float and in double, raced against each other. The default solver is left out: it reads the same 16 bits in both.
/// </summary>
internal static class Precisions
{
    public static IEnumerable<Finding> Measure() =>
        Workloads<float>().Zip(Workloads<double>(), (narrow, wide) => new Race(narrow.Work, narrow.Workload, wide.Workload)
            .SpeedUp("`double`", narrow.Workload, wide.Workload, Target.AtLeast(1.7) with { InSingle = true }));

    private static IEnumerable<(string Work, Workload Workload)> Workloads<T>()
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (Problem<T> one, Problem<T> many) = (Problem<T>.Experiment1(), Problem<T>.Experiment1(count: 64));
        yield return ("ZAP iteration, 64×256", Ours<T>.Zap(Problem<T>.Gaussian(64, 256), iterations: 1000));
        yield return ("ZAP iteration, 200×1000", Ours<T>.Zap(one, iterations: 400));
        yield return ("ZAP iteration, 2000×10000", Ours<T>.Zap(Problem<T>.Gaussian(2000, 10_000), iterations: 32));
        yield return ("Batched ZAP iteration, 64 signals", Ours<T>.Zap(many, iterations: 100));
        yield return ("LMS pass, 200×1000", Ours<T>.Lms(one, passes: 100));
        yield return ("EFWLMS pass, 200×1000", Ours<T>.EfwLms(one, passes: 100));
    }
}
