namespace HpSparse.Kernels;

/// <summary>The weights with which the next u is made of s, r and the present u.</summary>
internal readonly record struct Mix(double S, double R, double U)
{
    public static Mix OnlyS => new(1, 0, 0);
}

/// <summary>The Onsager correction that ends a step of the default solver, in one sweep over its four vectors.</summary>
internal static class OnsagerKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>u = weights.S·s + weights.R·r + weights.U·u, and previous = s.</summary>
    /// <returns>‖s − previous‖² and ‖s‖².</returns>
    [MethodImpl(Jit.Inline)]
    public static (double Change, double Energy) Advance(
        Mix weights, ReadOnlySpan<T> s, ReadOnlySpan<T> r, Span<T> u, Span<T> previous) =>
        Jit.IsWide ? Advance<Wide<T>>(weights, s, r, u, previous) : Advance<Native<T>>(weights, s, r, u, previous);

    /// <summary>Zeroes the entries of s that are smaller than the floor, and returns their inner product with r.</summary>
    [MethodImpl(Jit.Inline)]
    public static double DropFaint(Span<T> s, ReadOnlySpan<T> r, double floor) =>
        Jit.IsWide ? DropFaint<Wide<T>>(s, r, floor) : DropFaint<Native<T>>(s, r, floor);

    [MethodImpl(Jit.Hot)]
    private static (double, double) Advance<V>(
        Mix weights, ReadOnlySpan<T> s, ReadOnlySpan<T> r, Span<T> u, Span<T> previous)
        where V : struct, ILanes<V, T>
    {
        r = r[..s.Length];
        u = u[..s.Length];
        previous = previous[..s.Length];
        int whole = V.Whole(s.Length);
        V sWeight = V.Broadcast(Real<T>.From(weights.S)), rWeight = V.Broadcast(Real<T>.From(weights.R));
        V uWeight = V.Broadcast(Real<T>.From(weights.U));
        V changes = V.Zero, squares = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V value = V.Load(s, i);
            V change = value - V.Load(previous, i);
            changes += change * change;
            squares += value * value;
            V.Store(V.MultiplyAdd(rWeight, V.Load(r, i), V.MultiplyAdd(sWeight, value, uWeight * V.Load(u, i))), u, i);
            V.Store(value, previous, i);
        }

        (double Change, double Energy) sums = (Real<T>.ToDouble(V.Sum(changes)), Real<T>.ToDouble(V.Sum(squares)));
        (double Change, double Energy) tail = whole < s.Length
            ? Advance<Scalar<T>>(weights, s[whole..], r[whole..], u[whole..], previous[whole..])
            : default;
        return (sums.Change + tail.Change, sums.Energy + tail.Energy);
    }

    [MethodImpl(Jit.Hot)]
    private static double DropFaint<V>(Span<T> s, ReadOnlySpan<T> r, double floor)
        where V : struct, ILanes<V, T>
    {
        r = r[..s.Length];
        int whole = V.Whole(s.Length);
        V limit = V.Broadcast(Real<T>.From(floor)), products = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V value = V.Load(s, i);
            V dropped = V.IfLess(V.Abs(value), limit, value, V.Zero);
            products += dropped * V.Load(r, i);
            V.Store(value - dropped, s, i);
        }

        return Real<T>.ToDouble(V.Sum(products)) + (whole < s.Length ? DropFaint<Scalar<T>>(s[whole..], r[whole..], floor) : 0);
    }
}
