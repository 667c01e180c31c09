using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters.Kalman;

/// <summary>
/// Learns how fast the path moves at each frequency. A Kalman filter that expects the right amount makes errors that are independent from
/// one stretch of blocks to the next. One that lags errs the same way again, and a second talker does not.
/// </summary>
internal sealed class Mobility<T>(Partitioning parts)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The blocks in a stretch: more than a voice stays in step with another.</summary>
    private const int Stretch = 16;

    /// <summary>A frequency with less information than this in a stretch hardly counts.</summary>
    private const double Faint = 4;

    /// <summary>The agreement between stretches that it settles at. With none, chance would carry a still path's factors far up.</summary>
    private const double Tolerance = 0.2;

    /// <summary>The largest factor, which makes the foreground a little quicker than the background.</summary>
    private const double Most = 1e6;

    private readonly Frequency[] _frequencies = new Frequency[parts.Frequencies];
    private readonly Spectrum<T> _scores = new(parts);
    private readonly Buffer<T> _information = new(parts.Frequencies);
    private int _blocks;

    /// <summary>Forgets all, and takes the path to be still.</summary>
    public void Restart(Span<T> factors)
    {
        Array.Clear(_frequencies);
        factors.Fill(T.One);
        StartStretch();
    }

    /// <param name="scores">Those of the latest block's mismatch.</param>
    /// <param name="information">Its information.</param>
    /// <param name="factors">What the expected movement of each frequency is multiplied by.</param>
    [MethodImpl(Jit.Hot)]
    public void Follow(Spectrum<T> scores, ReadOnlySpan<T> information, Span<T> factors)
    {
        Vectors<T>.Axpy(T.One, scores.Re, _scores.Re);
        Vectors<T>.Axpy(T.One, scores.Im, _scores.Im);
        Vectors<T>.Axpy(T.One, information, _information.Padded);
        if (++_blocks == Stretch)
        {
            Adjust(factors);
            StartStretch();
        }
    }

    private void StartStretch()
    {
        _scores.Clear();
        _information.Span.Clear();
        _blocks = 0;
    }

    /// <summary>A frequency goes by its neighbourhood, which finds a tone, and by all the others, which find a slight movement.</summary>
    [MethodImpl(Jit.Hot)]
    private void Adjust(Span<T> factors)
    {
        Span<Frequency> frequencies = _frequencies;
        Span<T> re = _scores.Re, im = _scores.Im, information = _information.Span;
        double agreement = 0, weight = 0;
        for (int k = 0; k < frequencies.Length; k++)
        {
            frequencies[k].EndStretch(Real<T>.ToDouble(re[k]), Real<T>.ToDouble(im[k]), Real<T>.ToDouble(information[k]));
            agreement += frequencies[k].Agreement;
            weight += frequencies[k].Weight;
        }

        for (int k = 0, last = factors.Length - 1; k <= last; k++)
        {
            double near = (frequencies[Math.Max(k - 1, 0)].Excess + frequencies[k].Excess + frequencies[Math.Min(k + 1, last)].Excess) / 3;
            double step = near + (frequencies[k].Weight * agreement / Math.Max(weight, 1));
            factors[k] = Real<T>.From(Math.Clamp(Real<T>.ToDouble(factors[k]) * Math.Exp(step), 1, Most));
        }
    }

    private struct Frequency
    {
        private double _lastRe;
        private double _lastIm;
        private double _lastWeight;

        /// <summary>The product of the last two stretches' mismatches, each in its own deviations.</summary>
        public double Agreement { get; private set; }

        /// <summary>From 0 to 1, how far both of them excited this frequency.</summary>
        public double Weight { get; private set; }

        public readonly double Excess => Agreement - (Tolerance * Weight);

        [MethodImpl(Jit.Inline)]
        public void EndStretch(double re, double im, double information)
        {
            double scale = 1 / Math.Sqrt(information + Faint), weight = scale * Math.Sqrt(information);
            Agreement = scale * ((re * _lastRe) + (im * _lastIm));
            Weight = weight * _lastWeight;
            (_lastRe, _lastIm, _lastWeight) = (scale * re, scale * im, weight);
        }
    }
}
