using HpSparse.Memory;

namespace HpSparse.Kernels;

/// <summary>The inner loop of the reduction to tridiagonal form.</summary>
internal static class RankTwo<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// A −= uwᵀ + wuᵀ, and then product = A·z, in one sweep over half of a symmetric A: each row up to the end of the cache
    /// line that holds its diagonal entry. The vectors are as long as A's padded rows, and z is zero beyond A's last row.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static void UpdateAndMultiply(in Matrix<T> a, ReadOnlySpan<T> u, ReadOnlySpan<T> w, ReadOnlySpan<T> z, Span<T> product)
    {
        if (Jit.IsWide)
        {
            UpdateAndMultiply<Wide<T>>(a, u, w, z, product);
        }
        else if (Vector.IsHardwareAccelerated)
        {
            UpdateAndMultiply<Native<T>>(a, u, w, z, product);
        }
        else
        {
            UpdateAndMultiply<Scalar<T>>(a, u, w, z, product);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void UpdateAndMultiply<V>(in Matrix<T> a, ReadOnlySpan<T> u, ReadOnlySpan<T> w, ReadOnlySpan<T> z, Span<T> product)
        where V : struct, ILanes<V, T>
    {
        int span = Buffer<T>.PadToLine(a.Rows);
        u = u[..span];
        w = w[..span];
        z = z[..span];
        product.Clear();
        product = product[..span];
        for (int row = 0; row < a.Rows; row++)
        {
            // Entries in the lines before the diagonal's stand for their mirror images too.
            nint mirrored = row & -Buffer<T>.Line, i = 0;
            Span<T> entries = a[row][..span];
            V uWeight = V.Broadcast(-w[row]), wWeight = V.Broadcast(-u[row]), zWeight = V.Broadcast(z[row]), sum = V.Zero;
            for (; i < mirrored + Buffer<T>.Line; i += V.Count)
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
