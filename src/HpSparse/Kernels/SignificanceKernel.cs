namespace HpSparse.Kernels;

/// <summary>Tells the entries of r that stand out from the noise from those that do not: a denoiser more than halved the latter.</summary>
internal static class SignificanceKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Copies the values at the significant places, with zeros elsewhere.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Select(ReadOnlySpan<T> s, ReadOnlySpan<T> r, ReadOnlySpan<T> values, Span<T> selected)
    {
        if (Jit.IsWide)
        {
            Select<Wide<T>>(s, r, values, selected);
        }
        else
        {
            Select<Native<T>>(s, r, values, selected);
        }
    }

    /// <summary>
    /// How many entries of r are neither significant nor zero, and the sums of their second and fourth powers, in a given unit.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static (double Count, double Second, double Fourth) Rejected(ReadOnlySpan<T> s, ReadOnlySpan<T> r, double unit) =>
        Jit.IsWide ? Rejected<Wide<T>>(s, r, unit) : Rejected<Native<T>>(s, r, unit);

    [MethodImpl(Jit.Inline)]
    private static V IfSignificant<V>(V s, V r, V then, V otherwise)
        where V : struct, ILanes<V, T> => V.IfLess(V.Abs(r), V.Abs(s + s), then, otherwise);

    [MethodImpl(Jit.Hot)]
    private static void Select<V>(ReadOnlySpan<T> s, ReadOnlySpan<T> r, ReadOnlySpan<T> values, Span<T> selected)
        where V : struct, ILanes<V, T>
    {
        r = r[..s.Length];
        values = values[..s.Length];
        selected = selected[..s.Length];
        int whole = V.Whole(s.Length);
        for (nint i = 0; i < whole; i += V.Count)
        {
            V.Store(IfSignificant(V.Load(s, i), V.Load(r, i), V.Load(values, i), V.Zero), selected, i);
        }

        if (whole < s.Length)
        {
            Select<Scalar<T>>(s[whole..], r[whole..], values[whole..], selected[whole..]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static (double, double, double) Rejected<V>(ReadOnlySpan<T> s, ReadOnlySpan<T> r, double unit)
        where V : struct, ILanes<V, T>
    {
        r = r[..s.Length];
        int whole = V.Whole(s.Length), count = 0;
        V scale = V.Broadcast(Real<T>.From(1 / unit)), second = V.Zero, fourth = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V noisy = V.Load(r, i);
            V rejected = IfSignificant(V.Load(s, i), noisy, V.Zero, noisy * scale);
            V square = rejected * rejected;
            count += BitOperations.PopCount(V.NonZeros(rejected));
            second += square;
            fourth += square * square;
        }

        (double Second, double Fourth) sums = (Real<T>.ToDouble(V.Sum(second)), Real<T>.ToDouble(V.Sum(fourth)));
        (double Count, double Second, double Fourth) tail = whole < s.Length ? Rejected<Scalar<T>>(s[whole..], r[whole..], unit) : default;
        return (count + tail.Count, sums.Second + tail.Second, sums.Fourth + tail.Fourth);
    }
}
