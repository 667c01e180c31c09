using HpSparse.Kernels;

namespace HpSparse.Filters;

/// <summary>The range of numbers that a filter works with: those whose squares are normal.</summary>
internal static class Samples<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static double Smallest
    {
        [MethodImpl(Jit.Inline)]
        get => Real<T>.Negligible;
    }

    public static double Largest
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(T) == typeof(float) ? 1e18 : 1e150;
    }

    /// <summary>Below this xᵀx, the samples that <see cref="Clean"/> drops are no longer negligible beside the rest.</summary>
    public static double SilentEnergy
    {
        [MethodImpl(Jit.Inline)]
        get => 1e10 * Smallest * Smallest;
    }

    /// <summary>False for NaN, the infinities and anything above <see cref="Largest"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static bool IsValid(T value) => Math.Abs(Real<T>.ToDouble(value)) <= Largest;

    /// <summary>The value itself, or zero if it is invalid or below <see cref="Smallest"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Clean(T value) => IsValid(value) && Math.Abs(Real<T>.ToDouble(value)) >= Smallest ? value : T.Zero;
}
