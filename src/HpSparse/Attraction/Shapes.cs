using HpSparse.Kernels;

namespace HpSparse.Attraction;

/// <summary>An attractor without its units: g(x) = α·Of(αx).</summary>
internal interface IShape<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <param name="scaled">αx.</param>
    /// <param name="sign">sgn(x), which αx would lose where it underflows.</param>
    static abstract V Of<V>(V scaled, V sign)
        where V : struct, ILanes<V, T>;
}

internal readonly struct PiecewiseLinearShape<T> : IShape<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Inline)]
    public static V Of<V>(V scaled, V sign)
        where V : struct, ILanes<V, T> => V.Saturate(scaled) - sign;
}

internal readonly struct ExponentialShape<T> : IShape<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Inline)]
    public static V Of<V>(V scaled, V sign)
        where V : struct, ILanes<V, T> => (V.Zero - sign) * Exponential<V, T>.Of(V.Zero - V.Abs(scaled));
}

/// <summary>The paper prints this one with the sign that repels.</summary>
internal readonly struct RationalShape<T> : IShape<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Inline)]
    public static V Of<V>(V scaled, V sign)
        where V : struct, ILanes<V, T>
    {
        V distance = V.Abs(scaled) + V.Broadcast(T.One);
        return (V.Zero - sign) / (distance * distance);
    }
}
