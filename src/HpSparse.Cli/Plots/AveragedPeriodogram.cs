using System.Numerics;
using HpSparse.Formats;

namespace HpSparse.Cli.Plots;

/// <summary>
/// The spectrum of samples at any positions, summed directly. A record with finer detail than is worth summing for a plot is cut into
/// stretches whose powers are averaged, as in Bartlett's method.
/// </summary>
internal sealed class AveragedPeriodogram
{
    /// <summary>Bins for each step of the resolution.</summary>
    private const int Padding = 4;

    private const int FewestBins = 2048, MostBins = 1 << 18;

    /// <summary>Samples times bins: about a tenth of a second.</summary>
    private const double Budget = 1e8;

    private readonly double[] _times;
    private readonly int[][] _stretches;
    private readonly double _low;
    private readonly double _step;
    private readonly int _bins;

    public AveragedPeriodogram(double[] positions, double low, double high)
    {
        double first = positions.Min(), wanted = Padding * (positions.Max() - first) * (high - low);
        _times = Array.ConvertAll(positions, position => position - first);
        _bins = (int)Math.Clamp(Math.Min(wanted + 2, Budget / positions.Length), FewestBins, MostBins);
        _low = low;
        _step = (high - low) / (_bins - 1);
        _stretches =
            [.. Enumerable.Range(0, _times.Length).GroupBy(sample => (long)(Padding * _step * _times[sample])).Select(Enumerable.ToArray)];
    }

    public double FrequencyOf(double bin) => _low + (bin * _step);

    /// <summary>For each bin, the amplitude of a lone tone that would have its power; over several rows, the root mean square.</summary>
    public double[] Amplitudes(DenseArray signals)
    {
        double[] power = new double[_bins];
        double peak = signals.Values.Max(Math.Abs);
        double weight = signals.Rows * _stretches.Sum(stretch => (double)stretch.Length * stretch.Length);
        for (int row = 0; row < signals.Rows && peak > 0; row++)
        {
            foreach (int[] stretch in _stretches)
            {
                AddPower(stretch, Array.ConvertAll(stretch, sample => ToComplex(signals.At(row, sample)) / peak), power);
            }
        }

        // Half of a real tone lies at the negative frequency.
        return Array.ConvertAll(power, sum => Math.Sqrt(sum / weight) * peak * (signals.IsComplex ? 1 : 2));

        static Complex ToComplex(Span<double> parts) => new(parts[0], parts.Length == 2 ? parts[1] : 0);
    }

    private void AddPower(int[] stretch, Complex[] terms, double[] power)
    {
        Complex[] turns = Array.ConvertAll(stretch, sample => Turn(_step, sample));
        for (int i = 0; i < terms.Length; i++)
        {
            terms[i] *= Turn(_low, stretch[i]);
        }

        foreach (ref double bin in power.AsSpan())
        {
            Complex sum = 0;
            for (int i = 0; i < terms.Length; i++)
            {
                sum += terms[i];
                terms[i] *= turns[i];
            }

            bin += (sum.Real * sum.Real) + (sum.Imaginary * sum.Imaginary);
        }
    }

    private Complex Turn(double frequency, int sample) => Complex.FromPolarCoordinates(1, -Math.Tau * frequency * _times[sample]);
}
