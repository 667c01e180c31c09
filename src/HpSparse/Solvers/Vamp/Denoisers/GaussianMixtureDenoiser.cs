using HpSparse.Bases;
using HpSparse.Kernels;

namespace HpSparse.Solvers.Vamp.Denoisers;

/// <summary>
/// The posterior mean under a learned prior. In each band an entry is exactly zero or drawn from one of three zero-mean Gaussians, whose
/// weights and variances follow the data by expectation-maximisation, one step for each use.
/// </summary>
/// <param name="layout">The bands.</param>
internal sealed class GaussianMixtureDenoiser<T>(CoefficientLayout layout) : Denoiser<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Components = 4;
    private const int Widest = Components - 1;

    /// <summary>No log odds exceed this, which keeps every probability and product normal in float.</summary>
    private const double MaxOdds = 30;

    private const int MostRefinements = 3;

    /// <summary>If the narrowest Gaussian is this many times wider than the error, there is room for entries that it misses.</summary>
    private const double Gap = 20;

    private readonly int[] _bandEnds = layout.BandEnds;
    private readonly Quartet[] _weights = new Quartet[layout.BandEnds.Length];
    private readonly Quartet[] _variances = new Quartet[layout.BandEnds.Length];

    /// <summary>
    /// The old values count as this many entries. That keeps an unused component alive, and a short band from overfitting.
    /// </summary>
    private readonly double _inertia = layout.HasBands ? 2 : 0.1;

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
        for (int band = 0, start = 0; band < _bandEnds.Length; start = _bandEnds[band++])
        {
            double variance = signalVariance;
            if (layout.HasBands)
            {
                variance =
                    Math.Max(0.1 * signalVariance, (Vectors<T>.Energy(r[start.._bandEnds[band]]) / (_bandEnds[band] - start)) - error);
            }

            double share = Math.Min(0.9, density.Share * Math.Max(1, variance / signalVariance));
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
        for (int band = 0, start = 0; band < _bandEnds.Length; start = _bandEnds[band++])
        {
            uncertainty += DenoiseBand(r[start.._bandEnds[band]], error, s[start..], ref _weights[band], ref _variances[band]);
        }

        if (_density.IsFixed && !layout.HasBands)
        {
            ref Quartet weights = ref _weights[0];
            weights[0] = (weights[1] + weights[2] + weights[3]) * Math.Max(1e-3, 1 - _density.Share) / _density.Share;
        }

        return Math.Max(0, uncertainty) / (error * r.Length);
    }

    /// <summary>
    /// Entries far fainter than the rest can be written off as noise, because no component is near their size. Noise would
    /// leave the rejected entries of r Gaussian. If their tails are heavier, the prior gains such a component.
    /// </summary>
    public override bool TryRefine(ReadOnlySpan<T> r, double error, ReadOnlySpan<T> s)
    {
        bool hasRoom = _refinements < MostRefinements && !layout.HasBands && _variances[0][1] > Gap * error;
        if (!hasRoom || !RejectsHeavyTails(r, s))
        {
            return false;
        }

        _refinements++;
        AddFaintComponent(error, _density.Share);
        return true;
    }

    [MethodImpl(Jit.Hot)]
    private static bool RejectsHeavyTails(ReadOnlySpan<T> r, ReadOnlySpan<T> s)
    {
        double count = 0, second = 0, fourth = 0;
        for (int i = 0; i < r.Length; i++)
        {
            double square = IsSignificant(s[i], r[i]) ? 0 : Real<T>.ToDouble(r[i] * r[i]);
            count += square > 0 ? 1 : 0;
            second += square;
            fourth += square * square;
        }

        // A Gaussian sample's kurtosis is 3, give or take √(24/n).
        return count * fourth > (3 + (1.5 * Math.Sqrt(24 / count))) * second * second;
    }

    /// <summary>Merges the two narrower Gaussians of a lone band, to free one for entries just above the error.</summary>
    private void AddFaintComponent(double error, double density)
    {
        ref Quartet weights = ref _weights[0];
        ref Quartet variances = ref _variances[0];
        variances[2] = ((weights[1] * variances[1]) + (weights[2] * variances[2])) / (weights[1] + weights[2]);
        weights[2] += weights[1];
        variances[1] = 4 * error;
        weights[1] = density * weights[0];
    }

    [MethodImpl(Jit.Hot)]
    private double DenoiseBand(ReadOnlySpan<T> r, double error, Span<T> s, ref Quartet weights, ref Quartet variances)
    {
        Quartet offsets = default, slopes = default, shrinks = default;
        double widest = variances[Widest] + error;
        for (int c = 0; c < Components; c++)
        {
            double total = variances[c] + error;
            shrinks[c] = error / total;
            slopes[c] = Math.Min(0, (0.5 / widest) - (0.5 / total));
            offsets[c] = Math.Min(MaxOdds, Math.Log(weights[c] / weights[Widest] * Math.Sqrt(widest / total)));
        }

        MixtureSums sums = default;
        MixtureKernel<T>.Sweep(r, offsets, slopes, shrinks, s, ref sums);

        // Var(s) = E(r − s)² − (r − mean)². Written about r, where both terms are small, it does not cancel.
        double uncertainty = -sums.Shrinkage;
        for (int c = 0; c < Components; c++)
        {
            double mass = Math.Max(0, sums.Mass[c]), gain = 1 - shrinks[c];
            double spread = gain * error * mass;
            uncertainty += (shrinks[c] * shrinks[c] * sums.Energy[c]) + spread;
            weights[c] = mass + _inertia;
            variances[c] = ((gain * gain * sums.Energy[c]) + spread + (_inertia * variances[c])) / weights[c];
        }

        return uncertainty;
    }
}
