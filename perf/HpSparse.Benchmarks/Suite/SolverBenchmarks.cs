using BenchmarkDotNet.Attributes;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Suite;

/// <summary>Whole solves of Experiment 1, per signal, and the streaming filter, per sample.</summary>
[MemoryDiagnoser]
[GenericTypeArguments(typeof(double))]
[GenericTypeArguments(typeof(float))]
public class SolverBenchmarks<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Signals = 64;

    private readonly Workload _auto;
    private readonly Workload _autoBatch;
    private readonly Workload _lost;
    private readonly Workload _wild;
    private readonly Workload _ompBatch;
    private readonly Workload _zap;
    private readonly Workload _filter = Ours<T>.Filter(new Echo<T>());

    public SolverBenchmarks()
    {
        var problem = Problem<T>.Experiment1(Signals);
        var solver = new AutoSolver<T>(problem.Operator, new() { ReserveBatches = true });
        _auto = Ours<T>.OneByOne(solver, problem);
        _autoBatch = Ours<T>.Batch(solver, problem);
        _lost = Ours<T>.OneByOne(solver, DamagedProblem<T>.Lost(Signals));
        _wild = Ours<T>.OneByOne(solver, DamagedProblem<T>.Wild(Signals));
        _ompBatch = Ours<T>.Batch(new OmpSolver<T>(problem.Operator, new() { Noise = Problem<T>.PaperNoise }), problem);
        _zap = Ours<T>.OneByOne(new ZapSolver<T>(problem.Operator), problem);
    }

    [Benchmark(OperationsPerInvoke = Signals)]
    public void Auto() => _auto.Run();

    [Benchmark(OperationsPerInvoke = Signals)]
    public void AutoBatch() => _autoBatch.Run();

    [Benchmark(OperationsPerInvoke = Signals)]
    public void Lost() => _lost.Run();

    [Benchmark(OperationsPerInvoke = Signals)]
    public void Wild() => _wild.Run();

    [Benchmark(OperationsPerInvoke = Signals)]
    public void OmpBatch() => _ompBatch.Run();

    [Benchmark(OperationsPerInvoke = Signals)]
    public void Zap() => _zap.Run();

    [Benchmark(OperationsPerInvoke = Echo<double>.Samples)]
    public void Filter() => _filter.Run();
}
