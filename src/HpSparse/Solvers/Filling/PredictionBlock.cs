using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Filling;

/// <summary>A stretch of parallel lines as one autoregression about their straight trends.</summary>
/// <remarks>
/// Far reaches and long gaps would need more coefficients than can be afforded. There the lags are multiples of a stride, which
/// parts a line into as many shorter ones. A tone of any frequency is still a tone in each.
/// </remarks>
/// <param name="capacity">The most entries of a window.</param>
/// <param name="longest">The most entries of a line.</param>
internal sealed class PredictionBlock(int capacity, int longest)
{
    /// <summary>A lag needs so many known samples.</summary>
    public const int SamplesPerLag = 3;

    /// <summary>The most coefficients, and the most samples of a gap in one line. The stride keeps them so.</summary>
    private const int HighestOrder = 1024, LongestGap = 512;

    private readonly Autoregression _model = new(capacity, longest, Math.Min(HighestOrder, longest / SamplesPerLag));

    /// <summary>The lines in turn, less their trends.</summary>
    private readonly Buffer<double> _samples = new(capacity);

    private readonly Buffer<double> _line = new(longest);
    private readonly bool[] _isGap = new bool[longest];
    private readonly int[] _gaps = new int[longest];
    private Axis _axis;
    private Interval _stretch;
    private int _stride;

    /// <summary>Learns from a stretch of x, with lags up to a reach, for gaps up to a length.</summary>
    public void Learn(Window window, Axis axis, Interval stretch, ReadOnlySpan<double> x, int reach, int longestGap)
    {
        (_axis, _stretch) = (axis, stretch);
        int lags = Math.Min(reach, Detrend(window.Entries, x) / axis.Lines / SamplesPerLag);
        _stride = Math.Max((lags + HighestOrder - 1) / HighestOrder, (longestGap + LongestGap - 1) / LongestGap);
        _model.Learn(_samples.Span[..(stretch.Length * axis.Lines)], axis.Lines * _stride, lags / _stride);
    }

    /// <summary>Fills the gaps that lie in a part of the stretch and are no longer than a bound. Any others count as known.</summary>
    public void Fill(Window window, Interval part, int bound, Span<double> x, in Limits limits)
    {
        for (int line = 0; line < _axis.Lines; line++)
        {
            int start = StartOf(line);
            MarkGaps(window.Entries[start..], new(part.Start - _stretch.Start, part.End - _stretch.Start), bound);
            for (int phase = 0; phase < _stride && limits.Reached is null; phase++)
            {
                Interpolate(_samples.Span[line..], phase, x[start..]);
            }
        }
    }

    private int StartOf(int line) => _axis.StartOf(line) + (_stretch.Start * _axis.Step);

    /// <summary>Takes the samples, and returns how many of them are known.</summary>
    [MethodImpl(Jit.Hot)]
    private int Detrend(ReadOnlySpan<Entry> entries, ReadOnlySpan<double> x)
    {
        Span<double> samples = _samples.Span;
        int known = 0, length = _stretch.Length, lines = _axis.Lines;
        double middle = (length - 1) / 2.0, inertia = length * (((double)length * length) - 1) / 12;
        for (int line = 0; line < lines; line++)
        {
            double mean = 0, slope = 0;
            for (int t = 0, i = StartOf(line); t < length; t++, i += _axis.Step)
            {
                mean += x[i];
                slope += (t - middle) * x[i];
                known += entries[i] == Entry.Known ? 1 : 0;
            }

            (mean, slope) = (mean / length, slope / inertia);
            for (int t = 0, i = StartOf(line); t < length; t++, i += _axis.Step)
            {
                samples[(t * lines) + line] = x[i] - mean - (slope * (t - middle));
            }
        }

        return known;
    }

    [MethodImpl(Jit.Hot)]
    private void MarkGaps(ReadOnlySpan<Entry> entries, Interval part, int bound)
    {
        Span<bool> isGap = _isGap.AsSpan(0, _stretch.Length);
        isGap.Clear();
        for (int t = part.Start, start = t; t <= part.End; t++)
        {
            if (t == part.End || entries[t * _axis.Step] == Entry.Known)
            {
                isGap[start..t].Fill(t - start <= bound && t - start < isGap.Length);
                start = t + 1;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Interpolate(ReadOnlySpan<double> samples, int phase, Span<double> x)
    {
        Span<double> line = _line.Span[..((_stretch.Length - phase + _stride - 1) / _stride)];
        int count = 0, lines = _axis.Lines;
        for (int k = 0, t = phase; k < line.Length; k++, t += _stride)
        {
            line[k] = samples[t * lines];
            _gaps[count] = k;
            count += _isGap[t] ? 1 : 0;
        }

        _model.Interpolate(line, _gaps.AsSpan(0, count));
        foreach (int k in _gaps.AsSpan(0, count))
        {
            int t = phase + (k * _stride);
            x[t * _axis.Step] += line[k] - samples[t * lines];
        }
    }
}
