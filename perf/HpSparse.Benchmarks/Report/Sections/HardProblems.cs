using HpSparse.Benchmarks.Survey;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>What the problems that need the sampler cost, in solves of Experiment 1, which needs the loop alone.</summary>
internal static class HardProblems<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Signals = 16;

    public static IEnumerable<Finding> Measure()
    {
        var easy = Problem<T>.Experiment1(Signals);
        Workload yardstick = Ours<T>.OneByOne(new AutoSolver<T>(easy.Operator), easy);
        (string Work, DenseMatrix<double> A, int Sparsity, double Noise, double Most)[] families =
        [
            ("Experiment 1 on columns correlated by 0.9, a clear answer", Matrices.Correlated(), 30, Problem<T>.PaperNoise, 25),
            ("A seismic wavelet, 200×200, an ambiguous answer", Matrices.Wavelet(), 20, 0.014, 100),
        ];
        foreach ((string work, DenseMatrix<double> a, int sparsity, double noise, double most) in families)
        {
            var problem = new Problem<T>(Matrices.In<T>(a), sparsity, noise, Signals);
            Workload ours = Ours<T>.OneByOne(new AutoSolver<T>(problem.Operator), problem);
            yield return new Race(work, ours, yardstick).Cost("Mean time in easy solves", ours, yardstick, Target.AtMost(most));
        }
    }
}
