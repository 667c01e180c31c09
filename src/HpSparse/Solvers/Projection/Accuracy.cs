using HpSparse.Kernels;

namespace HpSparse.Solvers.Projection;

/// <summary>How far conjugate gradients take a projection.</summary>
/// <param name="Tolerance">The share of the gap that may stay open.</param>
/// <param name="Steps">The most steps.</param>
internal readonly record struct Accuracy(double Tolerance, int Steps)
{
    /// <summary>Within a loop, whose next projection sees what this one left.</summary>
    public static Accuracy Rough => new(1e-2, 100);

    public static Accuracy Fine => new(0, 2000);

    /// <summary>The squared residual to stop at, which is no less than the rounding of the target.</summary>
    public double Goal<T>(ReadOnlySpan<T> gap, ReadOnlySpan<T> target)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Math.Max(Math.Pow(8 * Real<T>.Epsilon, 2) * Vectors<T>.Energy(target), Tolerance * Tolerance * Vectors<T>.Energy(gap));
}
