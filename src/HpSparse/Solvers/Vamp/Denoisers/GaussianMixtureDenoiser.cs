using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Threading;

namespace HpSparse.Solvers.Vamp.Denoisers;

/// <summary>
/// The posterior mean under a learned prior. In each band an entry is exactly zero or drawn from one of three zero-mean Gaussians, whose
/// weights and variances follow the data by expectation-maximisation, one step for each use.
/// </summary>
/// <param name="layout">The bands.</param>
/// <param name="workers">Share the long bands.</param>
internal sealed class GaussianMixtureDenoiser<T>(CoefficientLayout layout, WorkerPool? workers) : Denoiser<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Components = 4;
    private const int Widest = Components - 1;

    /// <summary>No log₂ odds exceed this, which keeps every probability and product normal in float.</summary>
    private const double MaxOdds = 43;

    /// <summary>While the error is above this share of the widest variance, float's rounding is lost in it.</summary>
    private const double SingleShare = 1e-10;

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

    private readonly MixtureSums[] _shares = new MixtureSums[workers?.Threads ?? 1];
    private (Quartet Offsets, Quartet Slopes, Quartet Shrinks, bool InSingle) _sweep;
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
        if (!hasRoom || !RejectsHeavyTails(r, error, s))
        {
            return false;
        }

        _refinements++;
        AddFaintComponent(error, _density.Share);
        return true;
    }

    [MethodImpl(Jit.Hot)]
    private static bool RejectsHeavyTails(ReadOnlySpan<T> r, double error, ReadOnlySpan<T> s)
    {
        (double count, double second, double fourth) = SignificanceKernel<T>.Rejected(s, r, Math.Sqrt(error));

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
            slopes[c] = Math.Min(0, (0.5 / widest) - (0.5 / total)) / Math.Log(2);
            offsets[c] = Math.Min(MaxOdds, Math.Log2(weights[c] / weights[Widest] * Math.Sqrt(widest / total)));
        }

        bool fitsSingle = error > Math.Max(SingleShare * widest, Real<float>.Negligible) && widest < 1 / Real<float>.Negligible;
        _sweep = (offsets, slopes, shrinks, InSingle: fitsSingle && typeof(T) != typeof(float));
        MixtureSums sums = Sweep(r, s);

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

    [MethodImpl(Jit.Hot)]
    private MixtureSums Sweep(ReadOnlySpan<T> r, Span<T> s)
    {
        _shares.AsSpan().Clear();
        Loop.Run(Loop.WorkersFor(r.Length, workers), r.Length, this, new Operands<T> { In = r, Out = s }, static (me, x, share) =>
            me.Sweep(x.In[share.Items], x.Out[share.Items], ref me._shares[share.Part]));
        foreach (ref MixtureSums share in _shares.AsSpan(1))
        {
            _shares[0].Add(share);
        }

        return _shares[0];
    }

    [MethodImpl(Jit.Hot)]
    private void Sweep(ReadOnlySpan<T> r, Span<T> s, ref MixtureSums sums)
    {
        if (_sweep.InSingle)
        {
            MixtureKernel<T>.SweepInSingle(r, _sweep.Offsets, _sweep.Slopes, _sweep.Shrinks, s, ref sums);
        }
        else
        {
            MixtureKernel<T>.Sweep(r, _sweep.Offsets, _sweep.Slopes, _sweep.Shrinks, s, ref sums);
        }
    }
}
