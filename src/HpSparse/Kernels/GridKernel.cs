namespace HpSparse.Kernels;

/// <summary>The steps of multigrid on a row-major grid that is mirrored at its edges.</summary>
internal static class GridKernel
{
    /// <summary>The weight of the coarse cell that a fine one lies in. The rest goes to the next nearest.</summary>
    private const double Near = 0.75;

    /// <summary>y = gain·Lx, where L gives each entry's excess over its four neighbours.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Laplacian(ReadOnlySpan<double> x, int width, double gain, Span<double> y)
    {
        for (int start = 0; start < x.Length; start += width)
        {
            ReadOnlySpan<double> row = x.Slice(start, width), above = x.Slice(Math.Max(0, start - width), width);
            ReadOnlySpan<double> below = x.Slice(Math.Min(start + width, x.Length - width), width);
            Span<double> result = y.Slice(start, width);
            result[0] = gain * ((3 * row[0]) - row[Math.Min(1, width - 1)] - above[0] - below[0]);
            result[^1] = gain * ((3 * row[^1]) - row[Math.Max(0, width - 2)] - above[^1] - below[^1]);
            if (Jit.IsWide)
            {
                Inner<Wide<double>>(above, row, below, gain, result, 1);
            }
            else
            {
                Inner<Native<double>>(above, row, below, gain, result, 1);
            }
        }
    }

    /// <summary>fine = P·coarse, where P interpolates linearly between the centres of cells.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Prolong(ReadOnlySpan<double> coarse, Span<double> fine, int width, Span<double> spare)
    {
        int half = (width + 1) / 2, rows = coarse.Length / half;
        spare = spare[..half];
        for (int row = 0; row * width < fine.Length; row++)
        {
            coarse.Slice(row / 2 * half, half).CopyTo(spare);
            Vectors<double>.Axpby(1 - Near, coarse.Slice(NextNearest(row, rows) * half, half), Near, spare);
            Span<double> line = fine.Slice(row * width, width);
            for (int i = 0; i < line.Length; i++)
            {
                line[i] = (Near * spare[i >> 1]) + ((1 - Near) * spare[NextNearest(i, half)]);
            }
        }
    }

    /// <summary>coarse = Pᵀ·fine.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Restrict(ReadOnlySpan<double> fine, int width, Span<double> coarse, Span<double> spare)
    {
        int half = (width + 1) / 2, rows = coarse.Length / half;
        spare = spare[..half];
        coarse.Clear();
        for (int row = 0; row * width < fine.Length; row++)
        {
            ReadOnlySpan<double> line = fine.Slice(row * width, width);
            spare.Clear();
            for (int i = 0; i < line.Length; i++)
            {
                spare[i >> 1] += Near * line[i];
                spare[NextNearest(i, half)] += (1 - Near) * line[i];
            }

            Vectors<double>.Axpy(Near, spare, coarse.Slice(row / 2 * half, half));
            Vectors<double>.Axpy(1 - Near, spare, coarse.Slice(NextNearest(row, rows) * half, half));
        }
    }

    [MethodImpl(Jit.Inline)]
    private static int NextNearest(int fine, int coarseLength) =>
        Math.Min(Math.Max(0, (fine >> 1) + (2 * (fine & 1)) - 1), coarseLength - 1);

    [MethodImpl(Jit.Hot)]
    private static void Inner<V>(
        ReadOnlySpan<double> above, ReadOnlySpan<double> row, ReadOnlySpan<double> below, double gain, Span<double> y, int first)
        where V : struct, ILanes<V, double>
    {
        int end = first + V.Whole(Math.Max(0, row.Length - 1 - first));
        V four = V.Broadcast(4), scale = V.Broadcast(gain);
        for (nint i = first; i < end; i += V.Count)
        {
            V around = V.Load(row, i - 1) + V.Load(row, i + 1) + (V.Load(above, i) + V.Load(below, i));
            V.Store(scale * ((four * V.Load(row, i)) - around), y, i);
        }

        if (end < row.Length - 1)
        {
            Inner<Scalar<double>>(above, row, below, gain, y, end);
        }
    }
}
