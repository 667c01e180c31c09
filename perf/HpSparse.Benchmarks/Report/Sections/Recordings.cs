using System.Globalization;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary>What it costs to call the example's ECG a recording, and not sparse in a basis.</summary>
internal static class Recordings<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const string Work = "The ECG from 384 of 1,024, as a `Recording`";

    public static IEnumerable<Finding> Measure()
    {
        T[] signal = Array.ConvertAll(
            File.ReadAllLines(Repository.Find("docs/examples/ecg/signal.csv")), line => T.Parse(line, CultureInfo.InvariantCulture));
        DenseMatrix<T> a = SensingOperator.Bernoulli<T>(384, signal.Length, seed: 7);
        T[] y = new T[a.Rows], samples = new T[a.Columns], coefficients = new T[a.Columns];
        a.Apply(signal, y);
        var asRecording = new AutoSolver<T>(a, new() { Prior = new() { Form = SignalForm.Recording(signal.Length) } });
        var inBasis = new AutoSolver<T>(a.Compose(Basis.Db4<T>(signal.Length)));
        Workload ours = new(() => asRecording.Solve(y, samples), units: 1), yardstick = new(() => inBasis.Solve(y, coefficients), units: 1);

        yield return new Race(Work, ours, yardstick).Cost("Time in solves with `db4`", ours, yardstick, Target.AtMost(20));
        double[] truth = Workload.Widen<T>(signal);
        double misses = truth.Zip(Workload.Widen<T>(samples), (wanted, found) => Math.Pow(wanted - found, 2)).Sum();
        double decibels = 10 * Math.Log10(truth.Sum(value => value * value) / misses);
        yield return new Finding(Work, "SNR in dB", decibels, $"**{decibels:F1}**", Target.AtLeast(31));
    }
}
