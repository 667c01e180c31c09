using HpSparse.Memory;

namespace HpSparse.Kernels;

/// <summary>The inner loop of the reduction to tridiagonal form.</summary>
internal static class RankTwo
{
    /// <summary>
    /// A −= uwᵀ + wuᵀ, and then product = A·z, in one sweep over half of a symmetric A: each row up to the end of the cache
    /// line that holds its diagonal entry. The vectors are as long as A's padded rows, and z is zero beyond A's last row.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static void UpdateAndMultiply(in Matrix<double> a, ReadOnlySpan<double> u, ReadOnlySpan<double> w, ReadOnlySpan<double> z, Span<double> product)
    {
        if (Jit.IsWide)
        {
            UpdateAndMultiply<Wide<double>>(a, u, w, z, product);
        }
        else if (Vector.IsHardwareAccelerated)
        {
            UpdateAndMultiply<Native<double>>(a, u, w, z, product);
        }
        else
        {
            UpdateAndMultiply<Scalar<double>>(a, u, w, z, product);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void UpdateAndMultiply<V>(in Matrix<double> a, ReadOnlySpan<double> u, ReadOnlySpan<double> w, ReadOnlySpan<double> z, Span<double> product)
        where V : struct, ILanes<V, double>
    {
        int span = Buffer<double>.PadToLine(a.Rows);
        u = u[..span];
        w = w[..span];
        z = z[..span];
        product.Clear();
        product = product[..span];
        for (int row = 0; row < a.Rows; row++)
        {
            // Entries in the lines before the diagonal's stand for their mirror images too.
            nint mirrored = row & -Buffer<double>.Line, i = 0;
            Span<double> entries = a[row][..span];
            V uWeight = V.Broadcast(-w[row]), wWeight = V.Broadcast(-u[row]), zWeight = V.Broadcast(z[row]), sum = V.Zero;
            for (; i < mirrored + Buffer<double>.Line; i += V.Count)
            {
                V value = V.MultiplyAdd(uWeight, V.Load(u, i), V.MultiplyAdd(wWeight, V.Load(w, i), V.Load(entries, i)));
                V.Store(value, entries, i);
                sum += value * V.Load(z, i);
                if (i < mirrored)
                {
                    V.Store(V.MultiplyAdd(value, zWeight, V.Load(product, i)), product, i);
                }
            }

            product[row] = V.Sum(sum);
        }
    }
}
