using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Threading;

namespace HpSparse.Solvers.Vamp.Denoisers;

/// <summary>For entries of either sign: the components are zero-mean Gaussians.</summary>
/// <param name="runs">The bands.</param>
/// <param name="workers">Share the long ones.</param>
internal sealed class GaussianMixtureDenoiser<T>(Run[] runs, WorkerPool? workers) : MixtureDenoiser<T>(runs)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>While the error is above this share of the widest variance, float's rounding is lost in it.</summary>
    private const double SingleShare = 1e-10;

    private readonly MixtureSums[] _shares = new MixtureSums[workers?.Threads ?? 1];
    private (Quartet Offsets, Quartet Slopes, Quartet Shrinks, bool InSingle) _sweep;

    /// <summary>The evidence of a group counts as that of so many times fewer entries, as in a quasi-likelihood.</summary>
    public double Dispersion { get; set; } = 1;

    [MethodImpl(Jit.Hot)]
    protected override double Sweep(
        ReadOnlySpan<T> r, int size, double error, in Quartet weights, in Quartet variances, Span<T> s, ref ComponentSums moments)
    {
        // One entry's odds can be capped at no loss. Those of a group grow with its size, and must stay as they are.
        double widest = variances[Widest] + error, mostOdds = size == 1 ? MixtureKernel<T>.MostOdds : double.PositiveInfinity;
        for (int c = 0; c < Components; c++)
        {
            double total = variances[c] + error;
            _sweep.Shrinks[c] = error / total;
            _sweep.Slopes[c] = Math.Min(0, (0.5 / widest) - (0.5 / total)) / (Math.Log(2) * Dispersion);
            double volume = size / (2 * Dispersion) * Math.Log2(widest / total);
            _sweep.Offsets[c] = Math.Min(mostOdds, Math.Log2(weights[c] / weights[Widest]) + volume);
        }

        bool fitsSingle = error > Math.Max(SingleShare * widest, Real<float>.Negligible) && widest < 1 / Real<float>.Negligible;
        _sweep.InSingle = fitsSingle && typeof(T) != typeof(float);
        MixtureSums sums = Sweep(r, s);

        // Var(s) = E(r − s)² − (r − mean)². Written about r, where both terms are small, it does not cancel.
        double uncertainty = -sums.Shrinkage;
        for (int c = 0; c < Components; c++)
        {
            double mass = Math.Max(0, sums.Mass[c]), shrink = _sweep.Shrinks[c], gain = 1 - shrink;
            double spread = gain * error * mass * size;
            uncertainty += (shrink * shrink * sums.Energy[c]) + spread;
            moments.Mass[c] += mass;
            moments.Entries[c] += mass * size;
            moments.Power[c] += (gain * gain * sums.Energy[c]) + spread;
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
