using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Posterior;

namespace HpSparse.Solvers.Filling;

/// <summary>A Gaussian model with an all-pole spectrum: Σ aₖ·x[t − k] is white. It learns a, and gives gaps their posterior mean.</summary>
internal sealed class Autoregression
{
    /// <summary>The most entries of the Cholesky factor. A line that would need more is left as it is.</summary>
    private const int MostEntries = 1 << 20;

    /// <summary>White noise of this share of the signal's size is added. Pure tones would give a matrix too singular for double.</summary>
    private const double Dither = 1e-5;

    private readonly double[] _filter;
    private readonly Matrix<double> _errors;
    private readonly Buffer<double> _precisions;
    private readonly Buffer<double> _factor;
    private readonly Buffer<double> _solution;
    private readonly int[] _rowEnds;
    private readonly int[] _factorised;
    private (int Gaps, int Length, bool Succeeded) _latest;
    private int _order;

    /// <param name="capacity">The most samples to learn from.</param>
    /// <param name="longest">The most samples of one line.</param>
    /// <param name="highestOrder">The most coefficients.</param>
    public Autoregression(int capacity, int longest, int highestOrder)
    {
        _filter = new double[highestOrder + 1];
        _errors = new(2, capacity);
        _precisions = new(_filter.Length * _filter.Length, zeroed: false);
        _factor = new((int)Math.Min(MostEntries, (long)longest * _filter.Length), zeroed: false);
        _solution = new(longest);
        _rowEnds = new int[longest + 1];
        _factorised = new int[longest];
    }

    public ReadOnlySpan<double> Filter => _filter.AsSpan(0, _order + 1);

    /// <summary>Burg's method, whose filter is always stable.</summary>
    /// <param name="samples">Lines whose samples stand in turn, each at least twice as long as the order.</param>
    /// <param name="lines">How many.</param>
    /// <param name="order">The most coefficients to learn.</param>
    [MethodImpl(Jit.Hot)]
    public void Learn(ReadOnlySpan<double> samples, int lines, int order)
    {
        Span<double> forward = _errors[0][..samples.Length], backward = _errors[1][..samples.Length], a = _filter;
        double dither = Dither * Math.Sqrt(Vectors<double>.Energy(samples) / samples.Length);
        SplitMix random = default;
        for (int i = 0; i < samples.Length; i++)
        {
            forward[i] = backward[i] = samples[i] + (dither * (random.Uniform() - 0.5));
        }

        a.Clear();
        a[0] = 1;
        for (_order = 0; _order < order; _order++)
        {
            forward = forward[lines..];
            backward = backward[..^lines];
            double energy = Vectors<double>.Energy(forward) + Vectors<double>.Energy(backward);
            double reflection = energy > 0 ? -2 * Vectors<double>.Dot(forward, backward) / energy : 0;
            Vectors<double>.Axpy(reflection, backward, forward);
            Vectors<double>.Axpby(reflection, forward, 1 - (reflection * reflection), backward);
            for (int low = 0, high = _order + 1; low <= high; low++, high--)
            {
                (a[low], a[high]) = (a[low] + (reflection * a[high]), a[high] + (reflection * a[low]));
            }
        }

        TabulatePrecisions();
        _latest = default;
    }

    /// <summary>Replaces the gaps of a line, unless there are too many of them close together.</summary>
    public void Interpolate(Span<double> line, ReadOnlySpan<int> gaps)
    {
        // Neighbouring lines often have the same gaps, and then the same factor.
        if (line.Length != _latest.Length || !gaps.SequenceEqual(_factorised.AsSpan(0, _latest.Gaps)))
        {
            gaps.CopyTo(_factorised);
            _latest = (gaps.Length, line.Length, TryFactorise(gaps, line.Length));
        }

        if (_latest.Succeeded)
        {
            Solve(line, gaps);
        }
    }

    private void TabulatePrecisions()
    {
        for (int row = 0; row <= _order; row++)
        {
            Span<double> sums = PrecisionsAt(row);
            sums.Clear();
            PrecisionsAt(Math.Max(0, row - 1)).CopyTo(sums);
            Vectors<double>.Axpy(_filter[row], Filter[row..], sums[..^row]);
        }
    }

    /// <summary>Factorises the precision matrix of a line's gaps, within its band. False if that is too large or singular.</summary>
    [MethodImpl(Jit.Hot)]
    private bool TryFactorise(ReadOnlySpan<int> gaps, int length)
    {
        for (int i = 0, first = 0; i < gaps.Length; i++)
        {
            while (gaps[i] - gaps[first] > _order)
            {
                first++;
            }

            _rowEnds[i + 1] = _rowEnds[i] + i - first + 1;
            if (_rowEnds[i + 1] > _factor.Length)
            {
                return false;
            }
        }

        for (int i = 0; i < gaps.Length; i++)
        {
            Span<double> row = Row(i);
            for (int k = 0, j = i - row.Length + 1; j <= i; k++, j++)
            {
                ReadOnlySpan<double> other = Row(j);
                double left = Precision(gaps[j], gaps[i], length) - Vectors<double>.Dot(row[..k], other[^(k + 1)..^1]);
                row[k] = j < i ? left * other[^1] : 1 / Math.Sqrt(left);
            }

            if (!double.IsFinite(row[^1]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>One step of Newton's method, which is exact for a Gaussian.</summary>
    [MethodImpl(Jit.Hot)]
    private void Solve(Span<double> line, ReadOnlySpan<int> gaps)
    {
        Span<double> step = _solution.Span[..gaps.Length];
        for (int i = 0; i < gaps.Length; i++)
        {
            ReadOnlySpan<double> row = Row(i);
            step[i] = (Gradient(line, gaps[i]) - Vectors<double>.Dot(row[..^1], step[(i - row.Length + 1)..i])) * row[^1];
        }

        for (int i = gaps.Length - 1; i >= 0; i--)
        {
            ReadOnlySpan<double> row = Row(i);
            step[i] *= row[^1];
            Vectors<double>.Axpy(-step[i], row[..^1], step[(i - row.Length + 1)..i]);
            line[gaps[i]] -= step[i];
        }
    }

    /// <summary>A row of the factor, from its band's edge up to the reciprocal of its diagonal entry.</summary>
    [MethodImpl(Jit.Inline)]
    private Span<double> Row(int i) => _factor.Span[_rowEnds[i].._rowEnds[i + 1]];

    /// <summary>Σ aₖ·aₖ₊ₗ over k up to a margin, for each lag l.</summary>
    [MethodImpl(Jit.Inline)]
    private Span<double> PrecisionsAt(int margin) => _precisions.Span.Slice(margin * (_order + 1), _order + 1);

    /// <summary>The inverse of a stationary line's covariance, by Siddiqui's formula. It is Toeplitz except near the ends.</summary>
    [MethodImpl(Jit.Inline)]
    private double Precision(int early, int late, int length) =>
        PrecisionsAt(Math.Min(_order, Math.Min(early, length - 1 - late)))[late - early];

    [MethodImpl(Jit.Hot)]
    private double Gradient(ReadOnlySpan<double> line, int t)
    {
        double sum = 0;
        for (int early = Math.Max(0, t - _order); early < t; early++)
        {
            sum += Precision(early, t, line.Length) * line[early];
        }

        for (int late = Math.Min(line.Length - 1, t + _order); late >= t; late--)
        {
            sum += Precision(t, late, line.Length) * line[late];
        }

        return sum;
    }
}
