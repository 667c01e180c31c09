using HpSparse.Operators;

namespace HpSparse.Experiments;

/// <summary>The paper's signal model. The defaults are those of its Experiment 1, without the noise.</summary>
/// <param name="Rows">M.</param>
/// <param name="Sparsity">K.</param>
/// <param name="Noise">σ.</param>
/// <param name="Snr">If given, the noise is scaled so that ‖As‖²/‖v‖² is exactly this many decibels.</param>
internal sealed record Setting(int Rows = 200, int Sparsity = 30, double Noise = 0, double? Snr = null)
{
    /// <summary>N.</summary>
    public const int Columns = 1000;

    /// <summary>Keeps the seeds of signals apart from those of matrices.</summary>
    private const ulong FirstSignalSeed = 1UL << 32;

    /// <summary>The setting of Experiments 1 and 5.</summary>
    public static Setting Noisy { get; } = new(Noise: 3.2e-3);

    public DenseMatrix<double> DrawMatrix(int index) => SensingOperator.Gaussian<double>(Rows, Columns, (ulong)index);

    /// <summary>K normal entries at random places, scaled to unit length, and their measurements.</summary>
    public Problem DrawProblem(DenseMatrix<double> a, int trial)
    {
        var source = new SeededSource(FirstSignalSeed + (ulong)trial);
        double[] signal = new double[Columns], y = new double[Rows], noise = new double[Rows];
        foreach (int column in source.Choose(Sparsity, Columns))
        {
            source.FillGaussian(signal.AsSpan(column, 1), divisor: 1);
        }

        Vectors.Scale(1 / Math.Sqrt(Vectors.Energy(signal)), signal);
        a.Apply(signal, y);
        source.FillGaussian(noise.AsSpan(), divisor: 1);
        double sigma = Snr is { } snr ? Math.Sqrt(Vectors.Energy(y) / Vectors.Energy(noise)) * Math.Pow(10, -snr / 20) : Noise;
        Vectors.Axpy(sigma, noise, y);
        return new Problem(signal, y, sigma);
    }
}
