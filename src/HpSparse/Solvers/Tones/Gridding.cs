using System.Globalization;
using HpSparse.Kernels;
using HpSparse.Transforms;

namespace HpSparse.Solvers.Tones;

/// <summary>
/// Spreads samples onto an even grid whose FFT is their spectrum over a band (Press and Rybicki's extirpolation): a wave at a sample's
/// time is interpolated from the four cells around it, so the sample is shared among them by the same weights. That is good to 1%, and
/// exact where the samples have a grid of their own.
/// </summary>
internal sealed class Gridding
{
    /// <summary>Cells for each cycle of the band's width.</summary>
    private const int Oversampling = 4;

    /// <summary>Bins for each step of the resolution. A peak between two loses a tenth of its power at most.</summary>
    private const int Padding = 3;

    /// <summary>The longest FFT, which takes 0.5 GB for each caller.</summary>
    private const int MaxCells = 1 << 24;

    private readonly int _taps;
    private readonly int[] _firstCells;
    private readonly float[] _weights;
    private readonly double _low;
    private readonly double _binWidth;

    /// <param name="sampling">The samples.</param>
    /// <param name="band">The band.</param>
    /// <param name="isFine">Whether to have twice the bins, to rank peaks of nearly one height.</param>
    public Gridding(Sampling sampling, Band band, bool isFine)
    {
        double step = 1 / (Oversampling * band.Extent);
        (step, _taps) = sampling.Grid >= step ? (sampling.Grid, 1) : (step, 4);
        double needed = Padding * (Math.Round(sampling.Span / step) + _taps);
        if (needed > MaxCells)
        {
            throw Guard.Refusal("positions", string.Create(
                CultureInfo.InvariantCulture,
                $"has a span too long for a search {band.Describe(sampling)}: that takes {needed:G3} points, and at most {MaxCells} fit. "
                + $"Give a narrower band, or a shorter record."));
        }

        int cells = FourierLengths.AtLeast((int)Math.Min(isFine ? 2 * needed : needed, MaxCells));
        Fourier = Transform.Fourier<float>(height: 1, cells);
        _binWidth = 1 / (cells * step);
        Bins = Math.Clamp((int)Math.Round(band.Width / _binWidth), 1, cells);
        _low = band.Middle - ((Bins - 1) * _binWidth / 2);

        Points points = sampling.Samples;
        _firstCells = new int[points.Length];
        _weights = new float[2 * _taps * points.Length];
        for (int point = 0; point < points.Length; point++)
        {
            // In cells from the grid's start, which leaves room for the taps before the first sample.
            double place = ((points.Times[point] + (sampling.Span / 2)) / step) + ((_taps - 1) / 2);
            int first = _firstCells[point] = Math.Max(0, (int)Math.Round(place - ((_taps - 1) / 2.0)));
            for (int tap = 0; tap < _taps; tap++)
            {
                // What is interpolated is the wave's offset from the band's middle. The cell's own turn moves the first bin to _low.
                double cycles = step * ((band.Middle * (place - first - tap)) + (_low * (first + tap)));
                (double sine, double cosine) = double.SinCosPi(-2 * (cycles + points.Phases[point]));
                double weight = Lagrange(tap, place - first);
                _weights[2 * ((point * _taps) + tap)] = (float)(weight * cosine);
                _weights[(2 * ((point * _taps) + tap)) + 1] = (float)(weight * sine);
            }
        }
    }

    public Transform<float> Fourier { get; }

    /// <summary>How many of the FFT's first bins cover the band.</summary>
    public int Bins { get; }

    public double FrequencyOf(int bin) => _low + (bin * _binWidth);

    /// <summary>The bin of the band that is nearest to a frequency.</summary>
    public int BinOf(double frequency) => (int)Math.Clamp(Math.Round((frequency - _low) / _binWidth), 0, Bins - 1);

    /// <summary>Writes the grid as real and imaginary parts in turn.</summary>
    [MethodImpl(Jit.Hot)]
    public void Spread(ReadOnlySpan<double> signal, Span<float> grid)
    {
        grid.Clear();
        for (int point = 0; point < signal.Length; point++)
        {
            ReadOnlySpan<float> weights = _weights.AsSpan(2 * _taps * point, 2 * _taps);
            Span<float> cells = grid.Slice(2 * _firstCells[point], weights.Length);
            for (int i = 0; i < weights.Length; i++)
            {
                cells[i] += weights[i] * (float)signal[point];
            }
        }
    }

    private double Lagrange(int tap, double place)
    {
        double weight = 1;
        for (int other = 0; other < _taps; other++)
        {
            weight *= other == tap ? 1 : (place - other) / (tap - other);
        }

        return weight;
    }
}
