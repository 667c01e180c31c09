namespace HpSparse.Solvers.Tones;

/// <summary>
/// How much a tone must explain to be more than the highest peak of noise. Its gain is ln(misfit without it / misfit with it), which
/// needs no noise level. The peaks of white noise are counted by Rice's formula, as Davies applied it to the F statistic.
/// </summary>
internal sealed class Significance
{
    /// <summary>The chance that noise passes for a tone.</summary>
    private const double FalseAlarm = 0.005;

    private readonly int _snapshots;
    private readonly double _freedom;
    private readonly double _logLength;
    private readonly double[] _costs;

    /// <param name="freedom">How many real numbers the samples of all snapshots hold, less their levels.</param>
    /// <param name="snapshots">How many complex amplitudes a tone has.</param>
    /// <param name="length"><see cref="Band.Extent"/> times the root of <see cref="Sampling.Sharpness"/>.</param>
    /// <param name="maxTones">The most tones that will be asked about.</param>
    public Significance(double freedom, int snapshots, double length, int maxTones)
    {
        _freedom = freedom;
        _snapshots = snapshots;
        _logLength = Math.Log(length / Math.Sqrt(Math.PI));
        _costs = new double[maxTones + 1];
        for (int count = 1; count <= maxTones; count++)
        {
            _costs[count] = _costs[count - 1] + SolveForThreshold(count);
        }
    }

    /// <summary>The real numbers that so many tones leave to judge the noise by.</summary>
    public double Freedom(int count) => _freedom - (count * ((2.0 * _snapshots) + 1));

    /// <summary>The gain that so many tones must bring together.</summary>
    public double Cost(int count) => _costs[count];

    /// <summary>The gain that the last of so many tones must bring.</summary>
    public double Threshold(int count) => _costs[count] - _costs[count - 1];

    /// <summary>How many peaks of noise are expected to bring such a gain, as the last of so many tones.</summary>
    public double NoisePeaks(int count, double gain)
    {
        // One frequency explains a share of the noise that has the distribution Beta(S, rest). The formula counts the crossings of a
        // level, which thin out again below the usual one.
        double rest = (Freedom(count) + 1) / 2, usual = (_snapshots - 0.5) / (_snapshots + rest - 1);
        double share = Math.Max(usual, 1 - Math.Exp(-gain));
        double logScale = LogGamma(_snapshots + rest - 0.5) - LogGamma(_snapshots) - LogGamma(rest);
        return Math.Exp(_logLength + logScale + ((_snapshots - 0.5) * Math.Log(share)) + ((rest - 0.5) * Math.Log(1 - share)));
    }

    /// <summary>Stirling's series, which is good to 0.003 from x = 1.</summary>
    private static double LogGamma(double x) => ((x - 0.5) * Math.Log(x)) - x + (Math.Log(2 * Math.PI) / 2) + (1 / (12 * x));

    private double SolveForThreshold(int count)
    {
        double low = 0, high = 64;
        while (high - low > 1e-6 * high)
        {
            double middle = (low + high) / 2;
            (low, high) = NoisePeaks(count, middle) > FalseAlarm ? (middle, high) : (low, middle);
        }

        return high;
    }
}
