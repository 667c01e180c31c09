namespace HpSparse.Service;

/// <summary>A seeded Gaussian matrix, and made-up requests for it.</summary>
internal sealed class Model(int rows, int columns, int sparsity)
{
    private const double Noise = 3.2e-3;

    /// <summary>What the host serves: the size, sparsity and noise level of the paper's Experiment 1.</summary>
    public static Model Served => new(200, 1000, 30);

    public static Model Small => new(32, 128, 4);

    public DenseMatrix<double> Matrix { get; } = SensingOperator.Gaussian<double>(rows, columns, seed: 1);

    public int Sparsity => sparsity;

    public string Size => $"{rows}×{columns}";

    /// <summary>Noisy measurements of different sparse signals of about unit length.</summary>
    public double[][] Measurements(int count)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(_ => Measure(random))];
    }

    /// <summary>Uniform, with mean 0 and variance 1.</summary>
    private static double Draw(Random random) => Math.Sqrt(12) * (random.NextDouble() - 0.5);

    private double[] Measure(Random random)
    {
        (double[] signal, double[] y) = (new double[columns], new double[rows]);
        for (int i = 0; i < sparsity; i++)
        {
            signal[i] = Draw(random) / Math.Sqrt(sparsity);
        }

        random.Shuffle(signal);
        Matrix.Apply(signal, y);
        return Array.ConvertAll(y, clean => clean + (Noise * Draw(random)));
    }
}
