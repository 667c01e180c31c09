using HpSparse.Kernels;

namespace HpSparse.Attraction;

/// <summary>An attractor in the form g(x) = −α·sgn(x)·Pull(α|x|), where Pull falls from 1 at 0.</summary>
internal interface IShape<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    static abstract V Pull<V>(V size, V alpha)
        where V : struct, ILanes<V, T>;
}

internal readonly struct PiecewiseLinearShape<T> : IShape<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Inline)]
    public static V Pull<V>(V size, V alpha)
        where V : struct, ILanes<V, T> => V.Max(V.Broadcast(T.One) - (size * alpha), V.Zero);
}

internal readonly struct ExponentialShape<T> : IShape<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Inline)]
    public static V Pull<V>(V size, V alpha)
        where V : struct, ILanes<V, T> => Exponential<V, T>.Of(V.Zero - (size * alpha));
}

/// <summary>The paper prints this one with the sign that repels.</summary>
internal readonly struct RationalShape<T> : IShape<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Inline)]
    public static V Pull<V>(V size, V alpha)
        where V : struct, ILanes<V, T>
    {
        V one = V.Broadcast(T.One);
        V distance = V.MultiplyAdd(size, alpha, one);
        return one / (distance * distance);
    }
}
