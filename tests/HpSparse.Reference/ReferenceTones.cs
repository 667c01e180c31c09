using System.Numerics;

namespace HpSparse.Reference;

/// <summary>
/// A sum of tones, fitted with the whole Jacobian and pseudo-inverses. A complex signal is real and imaginary parts in turn, and a real
/// one has a level. The parameters are the two parts of each amplitude, then any level, then the frequencies.
/// </summary>
public sealed class ReferenceTones(double[] positions, bool isComplex)
{
    /// <summary>The samples of each amplitude's two parts, and of a level.</summary>
    public double[][] Basis(double[] frequencies) =>
    [
        .. frequencies.SelectMany(frequency => new[] { Wave(frequency, _ => 1), Wave(frequency, _ => Complex.ImaginaryOne) }),
        .. isComplex ? Array.Empty<double[]>() : [Wave(0, _ => 1)],
    ];

    public double[] Amplitudes(double[] y, double[] frequencies) => LeastSquares(Basis(frequencies), y);

    public double[] Signal(double[] frequencies, double[] amplitudes) => Plain.Multiply(Plain.Transpose(Basis(frequencies)), amplitudes);

    public double[] Residual(double[] y, double[] frequencies) =>
        frequencies is [] && isComplex ? y : Plain.Residual(Plain.Transpose(Basis(frequencies)), Amplitudes(y, frequencies), y);

    /// <summary>The derivative of the samples by each parameter.</summary>
    public double[][] Jacobian(double[] frequencies, double[] amplitudes) =>
    [
        .. Basis(frequencies),
        .. frequencies.Select((frequency, k) =>
            Wave(frequency, t => new Complex(0, 2 * Math.PI * t) * new Complex(amplitudes[2 * k], amplitudes[(2 * k) + 1]))),
    ];

    /// <summary>The frequencies after one Gauss-Newton step.</summary>
    public double[] Step(double[] y, double[] frequencies)
    {
        double[] change = LeastSquares(Jacobian(frequencies, Amplitudes(y, frequencies)), Residual(y, frequencies));
        return [.. frequencies.Zip(change[^frequencies.Length..], (frequency, by) => frequency + by)];
    }

    /// <summary>The Cramér-Rao bound on each frequency's deviation, for noise of deviation 1 in each real number.</summary>
    public double[] Bounds(double[] frequencies, double[] amplitudes) =>
        Array.ConvertAll(Gains(Jacobian(frequencies, amplitudes))[^frequencies.Length..], Plain.Norm);

    /// <summary>The mean variance that such noise causes in the fitted signal at other positions.</summary>
    public double Variance(double[] frequencies, double[] amplitudes, double[] elsewhere)
    {
        double[][] gains = Plain.Transpose(Gains(Jacobian(frequencies, amplitudes)));
        return Plain.Transpose(new ReferenceTones(elsewhere, isComplex).Jacobian(frequencies, amplitudes))
            .Average(slopes => Math.Pow(Plain.Norm(Plain.Multiply(gains, slopes)), 2));
    }

    /// <summary>|Σ y·exp(−2πi·f·t)|².</summary>
    public double Power(double[] y, double frequency) =>
        Math.Pow(Plain.Dot(y, Wave(frequency, _ => 1)), 2) + Math.Pow(Plain.Dot(y, Wave(frequency, _ => Complex.ImaginaryOne)), 2);

    /// <summary>Told the count, it takes the residual's highest candidate so many times, and refines all after each.</summary>
    public double[] Pursue(double[] y, int count, double[] candidates, int steps = 8)
    {
        double[] frequencies = [];
        while (frequencies.Length < count)
        {
            double[] residual = Residual(y, frequencies);
            frequencies = [.. frequencies, candidates.MaxBy(frequency => Power(residual, frequency))];
            for (int step = 0; step < steps; step++)
            {
                frequencies = Step(y, frequencies);
            }
        }

        return frequencies;
    }

    /// <summary>The classical estimate: the highest local peaks of the periodogram among rising candidates.</summary>
    public double[] Peaks(double[] y, int count, double[] candidates)
    {
        double[] power = Array.ConvertAll(candidates, frequency => Power(y, frequency));
        IEnumerable<int> peaks = Enumerable.Range(1, power.Length - 2).Where(i => power[i] > power[i - 1] && power[i] >= power[i + 1]);
        return [.. peaks.OrderByDescending(i => power[i]).Take(count).Select(i => candidates[i])];
    }

    /// <summary>For each column, the weights of the samples in its least-squares coefficient.</summary>
    private static double[][] Gains(double[][] columns) => Plain.Transpose(new SingularValues(columns).PseudoInverse());

    private static double[] LeastSquares(double[][] columns, double[] y) => Plain.Multiply(Gains(columns), y);

    private double[] Wave(double frequency, Func<double, Complex> amplitude) =>
    [
        .. from t in positions
           let value = amplitude(t) * Complex.FromPolarCoordinates(1, 2 * Math.PI * frequency * t)
           from part in isComplex ? [value.Real, value.Imaginary] : new[] { value.Real }
           select part,
    ];
}
