namespace HpSparse.Kernels;

/// <summary>eˣ for x ≤ 80 and its inverse, inlined into the loop that needs them, with none of the special cases of general ones.</summary>
internal static class Exponential<V, T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// eˣ, within a few units in the last place times 1 + |x|. The result stops falling at e⁻⁴⁰ in float and e⁻³⁰⁰ in
    /// double, so neither it nor its square is ever subnormal.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static V Of(V x)
    {
        bool single = typeof(T) == typeof(float);
        x = V.Max(x, Constant(single ? -40 : -300));

        // x = n·ln 2 + r. Adding 1.5·2ᵐ rounds to n and leaves n plus the exponent's bias in the low mantissa bits.
        V rounder = Constant(single ? 12582912.0 + 127 : 6755399441055744.0 + 1023);
        V biased = V.MultiplyAdd(x, Constant(1.4426950408889634), rounder);
        V r = V.MultiplyAdd(biased - rounder, Constant(-0.6931471805599453), x);

        // Taylor's series on |r| ≤ ln 2 / 2.
        V series = Constant(1.0 / 720);
        if (!single)
        {
            series = V.MultiplyAdd(Constant(1.0 / 479001600), r, Constant(1.0 / 39916800));
            series = V.MultiplyAdd(series, r, Constant(1.0 / 3628800));
            series = V.MultiplyAdd(series, r, Constant(1.0 / 362880));
            series = V.MultiplyAdd(series, r, Constant(1.0 / 40320));
            series = V.MultiplyAdd(series, r, Constant(1.0 / 5040));
            series = V.MultiplyAdd(series, r, Constant(1.0 / 720));
        }

        series = V.MultiplyAdd(series, r, Constant(1.0 / 120));
        series = V.MultiplyAdd(series, r, Constant(1.0 / 24));
        series = V.MultiplyAdd(series, r, Constant(1.0 / 6));
        series = V.MultiplyAdd(series, r, Constant(0.5));
        series = V.MultiplyAdd(series, r, Constant(1));
        series = V.MultiplyAdd(series, r, Constant(1));
        return series * V.ShiftIntoExponent(biased);
    }

    /// <summary>2ˣ to four digits, for x ≤ 115. It stops falling where <see cref="Of"/> does.</summary>
    [MethodImpl(Jit.Inline)]
    public static V RoughlyBase2(V x)
    {
        bool single = typeof(T) == typeof(float);
        x = V.Max(x, Constant(single ? -57 : -432));
        V rounder = Constant(single ? 12582912.0 + 127 : 6755399441055744.0 + 1023);
        V biased = x + rounder;
        V r = x - (biased - rounder);

        // The cubic with the least relative error on |r| ≤ 1/2.
        V cubic = V.MultiplyAdd(Constant(0.05517166), r, Constant(0.24261113));
        cubic = V.MultiplyAdd(cubic, r, Constant(0.69326099));
        return V.MultiplyAdd(cubic, r, Constant(0.99992807)) * V.ShiftIntoExponent(biased);
    }

    /// <summary>ln x to seven digits, also near 1, for x from 10⁻³⁰ to 10³⁰.</summary>
    [MethodImpl(Jit.Inline)]
    public static V Logarithm(V x)
    {
        // x = 2ⁿ·m with m within √2 of 1, and ln m = 2·artanh((m − 1)/(m + 1)).
        V n = V.Exponent(x * Constant(1.4142135623730951));
        V m = x * V.ShiftIntoExponent(Constant(typeof(T) == typeof(float) ? 12582912.0 + 127 : 6755399441055744.0 + 1023) - n);
        V ratio = (m - Constant(1)) / (m + Constant(1)), square = ratio * ratio;
        V series = V.MultiplyAdd(Constant(2.0 / 7), square, Constant(2.0 / 5));
        series = V.MultiplyAdd(V.MultiplyAdd(series, square, Constant(2.0 / 3)), square, Constant(2));
        return V.MultiplyAdd(n, Constant(0.6931471805599453), series * ratio);
    }

    /// <summary>φ(x)/Φ(−x) − x, the inverse of Mills' ratio less its asymptote, to 0.04% for x ≥ 0.</summary>
    [MethodImpl(Jit.Inline)]
    public static V MillsExcess(V x) => V.MultiplyAdd(x, x + Constant(4.73944), Constant(10.03966))
        / V.MultiplyAdd(x, V.MultiplyAdd(x, x + Constant(4.75131), Constant(11.7154)), Constant(12.57863));

    [MethodImpl(Jit.Inline)]
    private static V Constant(double value) => V.Broadcast(Real<T>.From(value));
}
