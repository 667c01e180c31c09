using HpSparse.Kernels;

namespace HpSparse.Solvers.Vamp.Denoisers;

/// <summary>
/// A Gaussian slab expects many entries near zero, and so counts noise as present where a signal has none. Beside it this puts the
/// moment prior of Johnson and Rossell (2010), which is the slab times s²/E(s²), and learns how to share the weight.
/// </summary>
internal static class MomentSlab<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Steps = 20;

    /// <param name="probabilities">Under the slab alone; they are replaced.</param>
    /// <param name="powers">The same, each times E(s²) in the slab given the entry's data, over E(s²) in the slab.</param>
    /// <param name="share">The slab's weight in those.</param>
    [MethodImpl(Jit.Hot)]
    public static void Reweigh(Span<T> probabilities, ReadOnlySpan<T> powers, double share)
    {
        (double Zero, double Slab, double Moment) factors = (1, 0.5, 0.5);
        for (int step = 1; step <= Steps; step++)
        {
            (double Zero, double Slab, double Moment) masses = default;
            for (int i = 0; i < probabilities.Length; i++)
            {
                double p = Real<T>.ToDouble(probabilities[i]);
                double zero = factors.Zero * (1 - p), slab = factors.Slab * p, moment = factors.Moment * Real<T>.ToDouble(powers[i]);
                double scale = 1 / (zero + slab + moment);
                masses = (masses.Zero + (zero * scale), masses.Slab + (slab * scale), masses.Moment + (moment * scale));
                probabilities[i] = step == Steps ? Real<T>.From(1 - (zero * scale)) : probabilities[i];
            }

            factors = (masses.Zero / (1 - share), masses.Slab / share, masses.Moment / share);
        }
    }
}
