namespace HpSparse.Kernels;

/// <summary>A short filter whose taps lie a stride apart, as the rows of a plane do.</summary>
internal static class StridedCorrelation<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>sums[i] += Σⱼ kernel[j] · source[i + j · stride]. The sums must be whole cache lines.</summary>
    public static void Add(ReadOnlySpan<T> kernel, ReadOnlySpan<T> source, int stride, Span<T> sums)
    {
        source = source[..(sums.Length + ((kernel.Length - 1) * stride))];
        if (Jit.IsWide)
        {
            Add<Wide<T>>(kernel, source, stride, sums);
        }
        else if (Vector.IsHardwareAccelerated)
        {
            Add<Native<T>>(kernel, source, stride, sums);
        }
        else
        {
            Add<Scalar<T>>(kernel, source, stride, sums);
        }
    }

    /// <summary>Eight registers at a time share each coefficient, and hide the latency of the sums.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Add<V>(ReadOnlySpan<T> kernel, ReadOnlySpan<T> source, nint stride, Span<T> sums)
        where V : struct, ILanes<V, T>
    {
        nint step = V.Count, i = 0;
        for (; i + (8 * step) <= sums.Length; i += 8 * step)
        {
            V a = V.Load(sums, i), b = V.Load(sums, i + step), c = V.Load(sums, i + (2 * step)), d = V.Load(sums, i + (3 * step));
            V e = V.Load(sums, i + (4 * step)), f = V.Load(sums, i + (5 * step));
            V g = V.Load(sums, i + (6 * step)), h = V.Load(sums, i + (7 * step));
            ref T row = ref Unsafe.AsRef(in source[(int)i]);
            foreach (T coefficient in kernel)
            {
                V factor = V.Broadcast(coefficient);
                a = V.MultiplyAdd(factor, in row, 0, a);
                b = V.MultiplyAdd(factor, in row, step, b);
                c = V.MultiplyAdd(factor, in row, 2 * step, c);
                d = V.MultiplyAdd(factor, in row, 3 * step, d);
                e = V.MultiplyAdd(factor, in row, 4 * step, e);
                f = V.MultiplyAdd(factor, in row, 5 * step, f);
                g = V.MultiplyAdd(factor, in row, 6 * step, g);
                h = V.MultiplyAdd(factor, in row, 7 * step, h);
                row = ref Unsafe.Add(ref row, stride);
            }

            V.Store(a, sums, i);
            V.Store(b, sums, i + step);
            V.Store(c, sums, i + (2 * step));
            V.Store(d, sums, i + (3 * step));
            V.Store(e, sums, i + (4 * step));
            V.Store(f, sums, i + (5 * step));
            V.Store(g, sums, i + (6 * step));
            V.Store(h, sums, i + (7 * step));
        }

        for (; i < sums.Length; i += step)
        {
            V sum = V.Load(sums, i);
            for (int j = 0; j < kernel.Length; j++)
            {
                sum = V.MultiplyAdd(V.Broadcast(kernel[j]), V.Load(source, i + (j * stride)), sum);
            }

            V.Store(sum, sums, i);
        }
    }
}
