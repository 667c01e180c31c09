namespace HpSparse.Kernels;

/// <summary>The limits of <typeparamref name="T"/>, and conversions to the double precision in which scalars are kept.</summary>
internal static class Real<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The gap between 1 and the next number.</summary>
    public static double Epsilon
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(T) == typeof(float) ? 1.0 / (1 << 23) : 1.0 / (1L << 52);
    }

    /// <summary>Far below rounding beside 1, yet with a normal square: unit-scale data is flushed to zero under it.</summary>
    public static double Negligible
    {
        [MethodImpl(Jit.Inline)]
        get => typeof(T) == typeof(float) ? 1e-18 : 1e-150;
    }

    /// <summary>The largest e for which both 2ᵉ and 2⁻ᵉ are normal.</summary>
    public static int MaxExponent => typeof(T) == typeof(float) ? 126 : 1022;

    [MethodImpl(Jit.Inline)]
    public static T From(double value) =>
        typeof(T) == typeof(float) ? Unsafe.BitCast<float, T>((float)value) : Unsafe.BitCast<double, T>(value);

    [MethodImpl(Jit.Inline)]
    public static double ToDouble(T value) =>
        typeof(T) == typeof(float) ? Unsafe.BitCast<T, float>(value) : Unsafe.BitCast<T, double>(value);
}
