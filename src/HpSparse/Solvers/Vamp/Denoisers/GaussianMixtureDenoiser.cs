using HpSparse.Kernels;

namespace HpSparse.Solvers.Vamp.Denoisers;

/// <summary>
/// The learned attractor. In each band an entry is exactly zero or drawn from one of three zero-mean Gaussians, whose
/// weights and variances follow the data by expectation-maximisation, one step for each use.
/// </summary>
/// <param name="bandEnds">Where each band ends.</param>
/// <param name="knownDensity">The share of entries that are not zero, if it is known. It is used where there is one band.</param>
internal sealed class GaussianMixtureDenoiser<T>(int[] bandEnds, double? knownDensity)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Components = 4;
    private const int Widest = Components - 1;

    /// <summary>No log odds exceed this, which keeps every probability and product normal in float.</summary>
    private const double MaxOdds = 30;

    private readonly Quartet[] _weights = new Quartet[bandEnds.Length];
    private readonly Quartet[] _variances = new Quartet[bandEnds.Length];
    private readonly double? _density = bandEnds.Length == 1 ? knownDensity : null;

    /// <summary>The old values count as this many entries. That keeps an unused component alive, and a short band from overfitting.</summary>
    private readonly double _inertia = bandEnds.Length == 1 ? 0.1 : 2;

    /// <summary>The components' first variances, relative to that of a non-zero entry.</summary>
    private static ReadOnlySpan<double> Spread => [0, 0.1, 0.7, 2.2];

    /// <summary>Starts each band from its mean square in r = s + N(0, error).</summary>
    [MethodImpl(Jit.Hot)]
    public void Reset(ReadOnlySpan<T> r, double error, double signalVariance, double density)
    {
        for (int band = 0, start = 0; band < bandEnds.Length; start = bandEnds[band++])
        {
            double variance = signalVariance;
            if (bandEnds.Length > 1)
            {
                variance = Math.Max(0.1 * signalVariance, (Vectors<T>.Energy(r[start..bandEnds[band]]) / (bandEnds[band] - start)) - error);
            }

            double share = Math.Min(0.9, (_density ?? density) * Math.Max(1, variance / signalVariance));
            for (int c = 0; c < Components; c++)
            {
                _weights[band][c] = c == 0 ? 1 - share : share / Widest;
                _variances[band][c] = Spread[c] * variance / share;
            }
        }
    }

    /// <summary>Writes the posterior mean of each entry of r = s + N(0, error), and learns from it.</summary>
    /// <returns>The sum of the posterior variances: the expected ‖s − truth‖².</returns>
    [MethodImpl(Jit.Hot)]
    public double Attract(ReadOnlySpan<T> r, double error, Span<T> s)
    {
        double uncertainty = 0;
        for (int band = 0, start = 0; band < bandEnds.Length; start = bandEnds[band++])
        {
            uncertainty += AttractBand(r[start..bandEnds[band]], error, s[start..], ref _weights[band], ref _variances[band]);
        }

        if (_density is { } density)
        {
            ref Quartet weights = ref _weights[0];
            weights[0] = (weights[1] + weights[2] + weights[3]) * Math.Max(1e-3, 1 - density) / density;
        }

        return Math.Max(0, uncertainty);
    }

    /// <summary>Whether there is one band, and its narrowest Gaussian is far wider than the error.</summary>
    public bool HasGapAbove(double error) => bandEnds.Length == 1 && _variances[0][1] > 20 * error;

    /// <summary>Merges the two narrower Gaussians of a lone band, to free one for entries just above the error.</summary>
    public void AddFaintComponent(double error, double density)
    {
        ref Quartet weights = ref _weights[0];
        ref Quartet variances = ref _variances[0];
        variances[2] = ((weights[1] * variances[1]) + (weights[2] * variances[2])) / (weights[1] + weights[2]);
        weights[2] += weights[1];
        variances[1] = 4 * error;
        weights[1] = density * weights[0];
    }

    [MethodImpl(Jit.Hot)]
    private double AttractBand(ReadOnlySpan<T> r, double error, Span<T> s, ref Quartet weights, ref Quartet variances)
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
