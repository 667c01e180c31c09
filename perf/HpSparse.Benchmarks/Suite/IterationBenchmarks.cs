using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using HpSparse.Benchmarks.Peers;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Suite;

/// <summary>A ZAP iteration and a pass of the LMS family at 200×1000, beside the scalar reference, which is always in double.</summary>
[MemoryDiagnoser]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
[GenericTypeArguments(typeof(double))]
[GenericTypeArguments(typeof(float))]
public class IterationBenchmarks<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Count = 200;

    private readonly Workload _zap = Ours<T>.Zap(Problem<T>.Experiment1(), Count);
    private readonly Workload _lms = Ours<T>.Lms(Problem<T>.Experiment1(), Count);
    private readonly Workload _efwLms = Ours<T>.EfwLms(Problem<T>.Experiment1(), Count);
    private readonly Workload _referenceZap = ReferencePeer.Zap(Problem<double>.Experiment1(), Count)!;
    private readonly Workload _referenceLms = ReferencePeer.Lms(Problem<double>.Experiment1(), Count)!;

    [Benchmark(OperationsPerInvoke = Count, Baseline = true)]
    [BenchmarkCategory("ZAP")]
    public void Zap() => _zap.Run();

    [Benchmark(OperationsPerInvoke = Count)]
    [BenchmarkCategory("ZAP")]
    public void ReferenceZap() => _referenceZap.Run();

    [Benchmark(OperationsPerInvoke = Count, Baseline = true)]
    [BenchmarkCategory("LMS")]
    public void Lms() => _lms.Run();

    [Benchmark(OperationsPerInvoke = Count)]
    [BenchmarkCategory("LMS")]
    public void EfwLms() => _efwLms.Run();

    [Benchmark(OperationsPerInvoke = Count)]
    [BenchmarkCategory("LMS")]
    public void ReferenceLms() => _referenceLms.Run();
}
