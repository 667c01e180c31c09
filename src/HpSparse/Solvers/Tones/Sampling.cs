using System.Globalization;
using HpSparse.Kernels;

namespace HpSparse.Solvers.Tones;

/// <summary>
/// Where the samples were taken. Inside the solver, time counts from the middle of the record, in a power of two of the caller's unit
/// that makes the record about 1 long.
/// </summary>
internal sealed class Sampling
{
    /// <summary>How many samples stand for the whole record when the fit's error is averaged over it.</summary>
    private const int ProbeCount = 64;

    /// <summary>After more cycles than this, a double no longer holds a phase.</summary>
    public const double MaxCycles = 1e14;

    private readonly int _exponent;

    /// <summary>The caller's position of time 0.</summary>
    private readonly double _origin;

    /// <summary>The longest time from the caller's position 0 to a sample.</summary>
    private readonly double _reach;

    public Sampling(ReadOnlySpan<double> positions, int parts)
    {
        double[] sorted = SortAndCheck(positions);
        double[] gaps = [.. sorted.Zip(sorted.Skip(1), (left, right) => right - left).Order()];
        _exponent = Math.ILogB(sorted[^1] - sorted[0]);
        Parts = parts;
        _origin = sorted[0] + ((sorted[^1] - sorted[0]) / 2);
        Span = ToTime(sorted[^1] - sorted[0]);
        _reach = ToTime(Math.Max(-sorted[0], sorted[^1]));
        Grid = ToTime(GridOf(sorted, gaps));
        Spacing = Grid > 0 ? Grid : ToTime((gaps[(gaps.Length - 1) / 2] / 2) + (gaps[gaps.Length / 2] / 2));

        double[] times = Array.ConvertAll(positions.ToArray(), position => ToTime(position - _origin));
        double mean = times.Average();
        Sharpness = 4 * Math.PI * Math.PI * times.Average(time => (time - mean) * (time - mean));
        Samples = new Points(times, parts);
        Probes = new Points([.. Enumerable.Range(1, ProbeCount).Select(Probe)], parts);
    }

    /// <summary>1 for a real signal, and 2 for a complex one.</summary>
    public int Parts { get; }

    public Points Samples { get; }

    /// <summary>Points that cover the record evenly, gaps included, in step with no frequency.</summary>
    public Points Probes { get; }

    /// <summary>The time from the first sample to the last. Its reciprocal is a periodogram's resolution.</summary>
    public double Span { get; }

    /// <summary>The step of a grid that holds all the samples; 0 if there is none.</summary>
    public double Grid { get; }

    /// <summary>That step, or else the median one.</summary>
    public double Spacing { get; }

    /// <summary>4π²·var t. A tone whose frequency is wrong by a small δ leaves δ² times this share of its energy unexplained.</summary>
    public double Sharpness { get; }

    public double ToInner(double frequency) => Math.ScaleB(frequency, _exponent);

    public double ToOuter(double frequency) => Math.ScaleB(frequency, -_exponent);

    /// <summary>Whether a tone of this frequency has a definite phase at every sample.</summary>
    public bool CanPlace(double frequency) => Math.Abs(frequency) * _reach <= MaxCycles;

    /// <summary>What turns an amplitude at time 0 into that at the caller's position 0, for a frequency in the caller's units.</summary>
    public Complex TurnToZero(double frequency)
    {
        double cycles = Math.FusedMultiplyAdd(frequency, _origin, -Math.Round(frequency * _origin));
        return Complex.FromPolarCoordinates(1, -Math.Tau * cycles);
    }

    private static double[] SortAndCheck(ReadOnlySpan<double> positions)
    {
        double[] sorted = [.. positions];
        Array.Sort(sorted);
        for (int i = 0; i < sorted.Length; i++)
        {
            if (!double.IsFinite(sorted[i]))
            {
                throw Refusal($"holds {sorted[i]}; each must be finite.");
            }

            if (i > 0 && sorted[i] == sorted[i - 1])
            {
                throw Refusal($"holds {sorted[i]} twice; each must be different. Average the samples that share one.");
            }
        }

        return sorted[^1] - sorted[0] is > 1e-150 and < 1e150
            ? sorted
            : throw Refusal($"runs from {sorted[0]} to {sorted[^1]}; its span must be from 1e-150 to 1e150.");

        static ArgumentException Refusal(FormattableString fault) =>
            Guard.Refusal(nameof(positions), fault.ToString(CultureInfo.InvariantCulture));
    }

    /// <summary>Whole numbers have the greatest common divisor of their gaps. Others have the shortest gap, if it fits.</summary>
    private static double GridOf(double[] sorted, double[] gaps)
    {
        if (Array.TrueForAll(sorted, position => double.IsInteger(position) && Math.Abs(position) < 1L << 53))
        {
            return (double)gaps.Select(gap => new BigInteger(gap)).Aggregate(BigInteger.GreatestCommonDivisor);
        }

        double step = (sorted[^1] - sorted[0]) / gaps.Sum(gap => Math.Round(gap / gaps[0]));
        double rounding = Math.Min(8 * Real<double>.Epsilon * Math.Max(-sorted[0], sorted[^1]), step / 1000);
        return Array.TrueForAll(sorted, position => Math.Abs(Math.IEEERemainder(position - sorted[0], step)) <= rounding) ? step : 0;
    }

    private double ToTime(double distance) => Math.ScaleB(distance, -_exponent);

    /// <summary>Multiples of the golden ratio spread evenly, and never repeat.</summary>
    private double Probe(int index)
    {
        double time = index * (Math.Sqrt(5) - 1) / 2 % 1 * Span;
        return (Grid > 0 ? Math.Round(time / Grid) * Grid : time) - (Span / 2);
    }
}
