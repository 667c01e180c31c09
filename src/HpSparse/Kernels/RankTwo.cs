namespace HpSparse.Kernels;

/// <summary>The inner loop of the reduction to tridiagonal form.</summary>
internal static class RankTwo
{
    /// <summary>row −= a·x + b·y, and then row·z, in one sweep.</summary>
    [MethodImpl(Jit.Inline)]
    public static double UpdateAndDot(Span<double> row, double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, ReadOnlySpan<double> z) =>
        Jit.IsWide ? UpdateAndDot<Wide<double>>(row, a, x, b, y, z) : UpdateAndDot<Native<double>>(row, a, x, b, y, z);

    [MethodImpl(Jit.Hot)]
    private static double UpdateAndDot<V>(Span<double> row, double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, ReadOnlySpan<double> z)
        where V : struct, ILanes<V, double>
    {
        x = x[..row.Length];
        y = y[..row.Length];
        z = z[..row.Length];
        int whole = V.Whole(row.Length);
        V xWeight = V.Broadcast(-a), yWeight = V.Broadcast(-b), products = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V value = V.MultiplyAdd(V.Load(x, i), xWeight, V.MultiplyAdd(V.Load(y, i), yWeight, V.Load(row, i)));
            V.Store(value, row, i);
            products += value * V.Load(z, i);
        }

        double sum = V.Sum(products);
        return whole == row.Length ? sum : sum + UpdateAndDot<Scalar<double>>(row[whole..], a, x[whole..], b, y[whole..], z[whole..]);
    }
}
