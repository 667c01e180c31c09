namespace HpSparse.Kernels;

/// <summary>The way to and from the steps that need only single precision.</summary>
internal static class SinglePrecision<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>y = (x − origin)·scale, rounded.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Narrow(ReadOnlySpan<T> x, T origin, T scale, Span<float> y)
    {
        if (Jit.IsWide)
        {
            Narrow<Wide<T>>(x, origin, scale, y);
        }
        else
        {
            Narrow<Native<T>>(x, origin, scale, y);
        }
    }

    /// <summary>y = x.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Widen(ReadOnlySpan<float> x, Span<T> y)
    {
        if (Jit.IsWide)
        {
            Widen<Wide<T>>(x, y);
        }
        else
        {
            Widen<Native<T>>(x, y);
        }
    }

    /// <summary>y += a·x.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Axpy(T a, ReadOnlySpan<float> x, Span<T> y)
    {
        if (Jit.IsWide)
        {
            Axpy<Wide<T>>(a, x, y);
        }
        else
        {
            Axpy<Native<T>>(a, x, y);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Narrow<V>(ReadOnlySpan<T> x, T origin, T scale, Span<float> y)
        where V : struct, ILanes<V, T>
    {
        y = y[..x.Length];
        int whole = V.Whole(x.Length);
        for (nint i = 0; i < whole; i += V.Count)
        {
            V.StoreSingle((V.Load(x, i) - V.Broadcast(origin)) * V.Broadcast(scale), y, i);
        }

        if (whole < x.Length)
        {
            Narrow<Scalar<T>>(x[whole..], origin, scale, y[whole..]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Widen<V>(ReadOnlySpan<float> x, Span<T> y)
        where V : struct, ILanes<V, T>
    {
        y = y[..x.Length];
        int whole = V.Whole(x.Length);
        for (nint i = 0; i < whole; i += V.Count)
        {
            V.Store(V.LoadSingle(x, i), y, i);
        }

        if (whole < x.Length)
        {
            Widen<Scalar<T>>(x[whole..], y[whole..]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Axpy<V>(T a, ReadOnlySpan<float> x, Span<T> y)
        where V : struct, ILanes<V, T>
    {
        y = y[..x.Length];
        int whole = V.Whole(x.Length);
        V weight = V.Broadcast(a);
        for (nint i = 0; i < whole; i += V.Count)
        {
            V.Store(V.MultiplyAdd(weight, V.LoadSingle(x, i), V.Load(y, i)), y, i);
        }

        if (whole < x.Length)
        {
            Axpy<Scalar<T>>(a, x[whole..], y[whole..]);
        }
    }
}
