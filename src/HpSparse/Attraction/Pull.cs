using HpSparse.Kernels;

namespace HpSparse.Attraction;

/// <summary>The two numbers of the term κ·g(x).</summary>
/// <param name="Alpha">α: the attraction reaches out to about 1/α.</param>
/// <param name="Stride">κ·α: how far one step moves an entry that is next to zero.</param>
internal readonly record struct Pull<T>(T Alpha, T Stride)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static Pull<T> From(double alpha, double kappa) => new(Real<T>.From(alpha), Real<T>.From(kappa * alpha));

    /// <summary>An α beyond the precision's range would turn a zero entry into NaN, and reaches nothing in any case.</summary>
    [MethodImpl(Jit.Inline)]
    public static Pull<T> WithStride(double alpha, double stride) =>
        new(Real<T>.From(Math.Min(alpha, 1 / Real<T>.Negligible)), Real<T>.From(stride));
}
