using HpSparse.Benchmarks.Survey;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Gate;

/// <summary>What the gate times. Each run takes a few milliseconds, so that some runs escape the machine's other users.</summary>
internal static class GateSet
{
    private static readonly Dictionary<string, Func<Workload>> Makers = new()
    {
        ["zap-small"] = () => Ours<double>.Zap(Problem<double>.Gaussian(64, 256), iterations: 1000),
        ["zap"] = () => Ours<double>.Zap(Problem<double>.Experiment1(), iterations: 80),
        ["zap-float"] = () => Ours<float>.Zap(Problem<float>.Experiment1(), iterations: 200),
        ["zap-batch"] = () => Ours<double>.Zap(Problem<double>.Experiment1(count: 64), iterations: 4),
        ["lms"] = () => Ours<double>.Lms(Problem<double>.Experiment1(), passes: 50),
        ["efwlms"] = () => Ours<double>.EfwLms(Problem<double>.Experiment1(), passes: 20),
        ["auto"] = () => Auto(Problem<double>.Experiment1(count: 4)),
        ["auto-batch"] = () => AutoBatch(Problem<double>.Experiment1(count: 32)),
        ["hard"] = () => Auto(Hard(count: 2)),
        ["picture"] = () => Picture(),
        ["lost"] = () => Auto(DamagedProblem<double>.Lost(count: 4)),
        ["wild"] = () => Auto(DamagedProblem<double>.Wild(count: 4)),
        ["omp"] = () => Omp(Problem<double>.Experiment1(count: 16)),
        ["transform"] = () => Auto(Wavelets()),
        ["filter"] = () => Ours<float>.Filter(new Echo<float>()),
        ["setup"] = () => Ours<double>.AutoSetUp(Problem<double>.Gaussian(100, 500)),
        ["once"] = () => Ours<double>.Once(Problem<double>.Experiment1(count: 4)),
    };

    public static IReadOnlyCollection<string> Names => Makers.Keys;

    public static Workload Create(string name) => Makers[name]();

    /// <summary>Called across load contexts, which share no type of this assembly.</summary>
    public static Action CreateAction(string name) => Create(name).Run;

    /// <summary>A matrix-free problem that runs both the cosine and the wavelet transform.</summary>
    public static Problem<double> Wavelets() =>
        new(SensingOperator.Dct<double>(2048, 8192, seed: 1).Compose(Basis.Db4<double>(8192)), sparsity: 300, noise: 0, count: 1);

    /// <summary>Experiment 1 on correlated columns, which needs the sampler.</summary>
    public static Problem<double> Hard(int count) => new(Matrices.Correlated(), sparsity: 30, Problem<double>.PaperNoise, count);

    /// <summary>A corner of the photograph from a quarter as many measurements.</summary>
    public static Workload Picture(SolveResult[]? results = null)
    {
        const int Side = 128;
        var problem = new Problem<double>(SensingOperator.Dct<double>(Side * Side / 4, Side * Side, seed: 1), 1, noise: 0, count: 1);
        problem.Operator.Apply(Camera.Pixels<double>(Side), problem.Y());
        var solver = new AutoSolver<double>(problem.Operator, new() { Prior = new() { Form = SignalForm.Picture(Side, Side) } });
        return Ours<double>.OneByOne(solver, problem, results);
    }

    private static Workload AutoBatch(Problem<double> problem) =>
        Ours<double>.Batch(new AutoSolver<double>(problem.Operator, new() { ReserveBatches = true }), problem);

    private static Workload Auto(Problem<double> problem) => Ours<double>.OneByOne(new AutoSolver<double>(problem.Operator), problem);

    private static Workload Omp(Problem<double> problem) =>
        Ours<double>.Batch(new OmpSolver<double>(problem.Operator, new() { Noise = Problem<double>.PaperNoise }), problem);
}
