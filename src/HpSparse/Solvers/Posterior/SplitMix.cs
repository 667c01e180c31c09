using HpSparse.Kernels;

namespace HpSparse.Solvers.Posterior;

/// <summary>The sampler's random numbers, by Steele, Lea and Flood's SplitMix64. Every solve starts from the default value.</summary>
internal struct SplitMix
{
    private ulong _state;

    /// <summary>Between 0 and 1, and neither of them.</summary>
    [MethodImpl(Jit.Inline)]
    public double Uniform()
    {
        ulong word = _state += 0x9E3779B97F4A7C15;
        word = (word ^ (word >> 30)) * 0xBF58476D1CE4E5B9;
        word = (word ^ (word >> 27)) * 0x94D049BB133111EB;
        return ((long)((word ^ (word >> 31)) >> 12) + 0.5) / (1L << 52);
    }

    public double Exponential() => -Math.Log(Uniform());

    public double Gaussian() => Math.Sqrt(2 * Exponential()) * Math.Cos(Math.Tau * Uniform());

    /// <summary>By Wilson and Hilferty's cube of a Gaussian.</summary>
    public double ChiSquare(double freedom) =>
        freedom * Math.Pow(Math.Abs(1 - (2 / (9 * freedom)) + (Math.Sqrt(2 / (9 * freedom)) * Gaussian())), 3);
}
