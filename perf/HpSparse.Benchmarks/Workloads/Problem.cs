namespace HpSparse.Benchmarks.Workloads;

/// <summary>Seeded sparse signals of unit length and their measurements, one problem after another.</summary>
internal sealed class Problem<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>σ of the paper's Experiment 1.</summary>
    public const double PaperNoise = 3.2e-3;

    public Problem(SensingOperator<T> a, int sparsity, double noise, int count, bool ones = false, int parts = 1)
    {
        (Operator, Count) = (a, count);
        Signals = new T[count * Columns];
        Measurements = new T[count * Rows];
        Controls = new SolveControl<T>[count];
        var random = new Random(1);
        int[] positions = [.. Enumerable.Range(0, Columns / parts)];
        var scratch = new T[a.ScratchLength];
        for (int problem = 0; problem < count; problem++)
        {
            random.Shuffle(positions);
            double[] entries = [.. Enumerable.Range(0, parts * sparsity).Select(_ => ones ? 1 : Normal(random))];
            double length = Math.Sqrt(entries.Sum(entry => entry * entry));
            Span<T> signal = Signals.AsSpan(problem * Columns, Columns);
            for (int i = 0; i < entries.Length; i++)
            {
                signal[(parts * positions[i / parts]) + (i % parts)] = T.CreateChecked(entries[i] / length);
            }

            a.Apply(signal, Y(problem), scratch);
            foreach (ref T measurement in Y(problem))
            {
                measurement += T.CreateChecked(noise * Normal(random));
            }
        }
    }

    public SensingOperator<T> Operator { get; }

    public int Rows => Operator.Rows;

    public int Columns => Operator.Columns;

    public int Count { get; }

    public T[] Signals { get; }

    public T[] Measurements { get; }

    /// <summary>What each problem's call declares.</summary>
    public SolveControl<T>[] Controls { get; set; }

    public string Size => $"{Rows}×{Columns}";

    /// <summary>200×1000, K = 30, σ = 3.2·10⁻³.</summary>
    public static Problem<T> Experiment1(int count = 1) => Gaussian(200, 1000, count);

    /// <summary>Experiment 1 at another size, with as many non-zero entries for each measurement.</summary>
    public static Problem<T> Gaussian(int rows, int columns, int count = 1, double noise = PaperNoise) =>
        new(SensingOperator.Gaussian<T>(rows, columns, seed: 1), rows * 3 / 20, noise, count);

    /// <summary>A matrix-free problem without noise: M = N/5 and K = M/5.</summary>
    public static Problem<T> Transform(int columns) =>
        new(SensingOperator.Dct<T>(columns / 5, columns, seed: 1), columns / 25, noise: 0, count: 1);

    public Span<T> Y(int problem = 0) => Measurements.AsSpan(problem * Rows, Rows);

    /// <summary>A, row by row, for the peers.</summary>
    public T[][] Entries() => [.. Enumerable.Range(0, Rows).Select(row => Operator.ToMatrix()[row].ToArray())];

    /// <summary>The paper's MSD: ‖estimate − s‖², averaged over the problems.</summary>
    public double Deviation(double[] estimates) =>
        Workload.Widen<T>(Signals).Zip(estimates, (truth, estimate) => Math.Pow(truth - estimate, 2)).Sum() / Count;

    /// <summary>A·s, for one estimate.</summary>
    public double[] Measure(ReadOnlySpan<T> estimate)
    {
        var y = new T[Rows];
        Operator.Apply(estimate, y, new T[Operator.ScratchLength]);
        return Workload.Widen<T>(y);
    }

    public static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
