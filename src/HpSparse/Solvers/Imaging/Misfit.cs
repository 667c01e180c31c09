using HpSparse.Kernels;

namespace HpSparse.Solvers.Imaging;

/// <summary>
/// The held-out misses, parted into error and noise. Once a measurement is used, the answer follows it as far as its prediction was in
/// doubt, and what it does not follow is noise.
/// </summary>
/// <param name="Variance">That of a miss.</param>
/// <param name="Leverage">The share of a miss that the answer follows.</param>
/// <param name="Noise">The variance of the noise, on a row of unit length.</param>
internal readonly record struct Misfit(double Variance, double Leverage, double Noise)
{
    /// <summary>Whether the misses met no noise. They then show how far a descent gets, and not what the data hides.</summary>
    public bool IsUnfinished { get; init; }

    /// <param name="misses">Those of an estimate that had not seen the held-out measurements.</param>
    /// <param name="fitter">Has just compared one that has.</param>
    public static Misfit Of<T>(ReadOnlySpan<T> misses, Fitter<T> fitter)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double energy = Vectors<T>.Energy(misses);
        if (!(energy > 0))
        {
            return new(0, 1, 0);
        }

        // Noise shows in both. A few large misses that are slow to be followed swell the first, and a rest near zero the second.
        double variance = energy / misses.Length, rest = Math.Clamp(Real<T>.ToDouble(Vectors<T>.Dot(misses, fitter.Misses)) / energy, 0, 1);
        return new(variance, 1 - rest, double.MinNumber(rest * variance, fitter.MeanSquare / rest));
    }

    /// <summary>A share of the way to another.</summary>
    public Misfit Towards(Misfit other, double share) => new()
    {
        Variance = double.Lerp(Variance, other.Variance, share),
        Leverage = double.Lerp(Leverage, other.Leverage, share),
        Noise = double.Lerp(Noise, other.Noise, share),
        IsUnfinished = IsUnfinished || other.IsUnfinished,
    };
}
