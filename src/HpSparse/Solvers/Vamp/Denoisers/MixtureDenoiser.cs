using System.Numerics.Tensors;
using HpSparse.Bases;
using HpSparse.Kernels;

namespace HpSparse.Solvers.Vamp.Denoisers;

/// <summary>What a sweep finds of each component, where p is its posterior probability.</summary>
internal struct ComponentSums
{
    /// <summary>Σ p, over the groups.</summary>
    public Quartet Mass;

    /// <summary>Σ p, over the entries.</summary>
    public Quartet Entries;

    /// <summary>Σ p·E(s²), over the entries.</summary>
    public Quartet Power;
}

/// <summary>
/// The posterior mean under a learned prior. In each band a group of entries is exactly zero or drawn from one of three
/// components, whose weights and variances follow the data by expectation-maximisation, one step for each use.
/// </summary>
/// <param name="runs">The bands. Where groups have several entries, r holds the length of each group.</param>
internal abstract class MixtureDenoiser<T>(Run[] runs) : PosteriorDenoiser<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    protected const int Components = 4;
    protected const int Widest = Components - 1;

    private const int MostRefinements = 3, SlabSteps = 5;

    /// <summary>If the narrowest Gaussian is this many times wider than the error, there is room for entries that it misses.</summary>
    private const double Gap = 20;

    private readonly Quartet[] _weights = new Quartet[runs[^1].Band + 1];
    private readonly Quartet[] _variances = new Quartet[runs[^1].Band + 1];
    private readonly double _entries = runs.Sum(run => (double)(run.End - run.Start) * run.Size);
    private readonly bool _hasBands = runs[^1].Band > 0;

    private Density _density;
    private int _refinements;

    /// <summary>The components' first variances, relative to that of a non-zero entry.</summary>
    private static ReadOnlySpan<double> Spread => [0, 0.1, 0.7, 2.2];

    /// <summary>Starts each band from its mean square in r = s + N(0, error).</summary>
    [MethodImpl(Jit.Hot)]
    public override void Reset(ReadOnlySpan<T> r, double error, double signalVariance, Density density)
    {
        _density = density;
        _refinements = 0;
        foreach ((int start, int end, int size, int band) in runs)
        {
            double variance = signalVariance;
            if (_hasBands)
            {
                variance = Math.Max(0.1 * signalVariance, (Vectors<T>.Energy(r[start..end]) / (end - start) / size) - error);
            }

            double share = Math.Min(Density.Most, density.Share * Math.Max(1, variance / signalVariance));
            for (int c = 0; c < Components; c++)
            {
                _weights[band][c] = c == 0 ? 1 - share : share / Widest;
                _variances[band][c] = Spread[c] * variance / share;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public override double Denoise(ReadOnlySpan<T> r, double error, Span<T> s)
    {
        double uncertainty = 0;
        ComponentSums moments = default;
        for (int i = 0; i < runs.Length; i++)
        {
            (int start, int end, int size, int band) = runs[i];
            uncertainty += Sweep(r[start..end], size, error, _weights[band], _variances[band], s[start..end], ref moments);
            if (_hasBands || i == runs.Length - 1)
            {
                Learn(moments, size, ref _weights[band], ref _variances[band]);
                moments = default;
            }
        }

        if (_density.IsFixed && !_hasBands)
        {
            ref Quartet weights = ref _weights[0];
            weights[0] = (weights[1] + weights[2] + weights[3]) * Math.Max(1e-3, 1 - _density.Share) / _density.Share;
        }

        return Math.Max(0, uncertainty) / (error * _entries);
    }

    /// <summary>
    /// Of a group, the variance is the mean of its entries'. The probability is that under a single slab, because a component that is
    /// about as narrow as the error could as well be zero, and its weight says nothing.
    /// </summary>
    public override void Describe(ReadOnlySpan<T> r, double error, Span<T> variances, Span<T> probabilities)
    {
        foreach ((int start, int end, int size, int band) in runs)
        {
            (Quartet weights, Quartet slab, double wider) = FitSlab(r[start..end], size, error, band, scratch: variances[start..end]);
            for (int i = start; i < end; i++)
            {
                ComponentSums sums = default;
                Sweep(r.Slice(i, 1), size, wider, weights, slab, variances.Slice(i, 1), ref sums);
                probabilities[i] = Real<T>.From(Math.Min(1, NonZero(sums.Mass)));
                variances[i] = Real<T>.From(NonZero(sums.Power) / (size * slab[Widest]));
            }

            MomentSlab<T>.Reweigh(probabilities[start..end], variances[start..end], NonZero(weights) / (weights[0] + NonZero(weights)));
            for (int i = start; i < end; i++)
            {
                ComponentSums sums = default;
                double variance = Sweep(r.Slice(i, 1), size, error, _weights[band], _variances[band], variances.Slice(i, 1), ref sums);
                variances[i] = Real<T>.From(variance / size);
            }
        }
    }

    /// <summary>
    /// Entries far fainter than the rest can be written off as noise, because no component is near their size. Noise would
    /// leave the rejected entries of r Gaussian. If their tails are heavier, the prior gains such a component.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public override bool TryRefine(ReadOnlySpan<T> r, double error, ReadOnlySpan<T> s)
    {
        bool hasRoom = _refinements < MostRefinements && !_hasBands && _variances[0][1] > Gap * error;
        if (!hasRoom || !RejectsHeavyTails(r, error, s))
        {
            return false;
        }

        _refinements++;
        AddFaintComponent(error, _density.Share);
        return true;
    }

    /// <summary>
    /// Writes the posterior means of groups of one size, adds to the moments, and returns the sum of the posterior variances.
    /// </summary>
    protected abstract double Sweep(
        ReadOnlySpan<T> r, int size, double error, in Quartet weights, in Quartet variances, Span<T> s, ref ComponentSums moments);

    private static double NonZero(in Quartet values) => values[1] + values[2] + values[3];

    [MethodImpl(Jit.Hot)]
    private static bool RejectsHeavyTails(ReadOnlySpan<T> r, double error, ReadOnlySpan<T> s)
    {
        (double count, double second, double fourth) = SignificanceKernel<T>.Rejected(s, r, Math.Sqrt(error));

        // A Gaussian sample's kurtosis is 3, give or take √(24/n).
        return count * fourth > (3 + (1.5 * Math.Sqrt(24 / count))) * second * second;
    }

    /// <summary>Merges the two narrower Gaussians of a lone band, to free one for entries just above the error.</summary>
    /// <remarks>Few problems get here, so it is inlined, and a warm-up compiles it with its caller.</remarks>
    [MethodImpl(Jit.Inline)]
    private void AddFaintComponent(double error, double density)
    {
        ref Quartet weights = ref _weights[0];
        ref Quartet variances = ref _variances[0];
        variances[2] = ((weights[1] * variances[1]) + (weights[2] * variances[2])) / (weights[1] + weights[2]);
        weights[2] += weights[1];
        variances[1] = 4 * error;
        weights[1] = density * weights[0];
    }

    /// <summary>
    /// A few steps of expectation-maximisation from the widest component, with all three held equal. The error is learned too, since
    /// it must take in what the narrow ones held: that is Efron's empirical null.
    /// </summary>
    private (Quartet, Quartet, double Error) FitSlab(ReadOnlySpan<T> r, int size, double error, int band, Span<T> scratch)
    {
        (Quartet weights, Quartet variances) = (_weights[band], _variances[band]);
        ((Span<double>)variances)[1..].Fill(TensorPrimitives.Max<double>(variances));
        ((Span<double>)weights)[1..].Fill(weights[Widest] / Widest);
        for (int step = 0; step < SlabSteps; step++)
        {
            ComponentSums sums = default;
            double uncertainty = Sweep(r, size, error, weights, variances, scratch, ref sums);
            Learn(sums, size, ref weights, ref variances);
            Vectors<T>.Axpy(-T.One, r, scratch);
            error = Math.Max(error, (uncertainty + Vectors<T>.Energy(scratch)) / (r.Length * size));
        }

        return (weights, variances, error);
    }

    [MethodImpl(Jit.Hot)]
    private void Learn(in ComponentSums moments, int size, ref Quartet weights, ref Quartet variances)
    {
        // The old values count as this many groups. That keeps an unused component alive, and a short band from overfitting.
        double inertia = _hasBands ? 2 : 0.1;
        for (int c = 0; c < Components; c++)
        {
            weights[c] = moments.Mass[c] + inertia;
            variances[c] = (moments.Power[c] + (inertia * size * variances[c])) / (moments.Entries[c] + (inertia * size));
        }
    }
}
