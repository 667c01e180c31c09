namespace HpSparse.Kernels;

/// <summary>
/// The innermost step of a matrix product: a tile of the result, four vectors wide, summed in registers. Each entry is
/// summed in the same order wherever in a tile it falls, so it does not depend on its neighbours.
/// </summary>
internal static class ProductTile<V, T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Six rows fill AVX-512's 32 registers, and three fill the 16 of the others.</summary>
    public static int Height => typeof(V) == typeof(Wide<T>) ? 6 : 3;

    public static int Width => 4 * V.Count;

    /// <summary>c += a·panel, on the first <paramref name="rows"/> rows of a tile.</summary>
    /// <param name="a">The left factor's first entry.</param>
    /// <param name="rowStep">From one row of the left factor to the next.</param>
    /// <param name="depthStep">From one column of the left factor to the next.</param>
    /// <param name="rows">At most <see cref="Height"/>.</param>
    /// <param name="panel">The right factor, with rows <see cref="Width"/> apart.</param>
    /// <param name="c">The tile's first entry.</param>
    /// <param name="stride">From one row of the tile to the next.</param>
    [MethodImpl(Jit.Hot)]
    public static void Add(ref T a, nint rowStep, nint depthStep, int rows, ReadOnlySpan<T> panel, ref T c, nint stride)
    {
        for (int row = 0; row < rows; row++)
        {
            for (int vector = 0; vector < 4; vector++)
            {
                new Prefetcher<T>(ref c, row * stride).Fetch(vector * V.Count);
            }
        }

        var offsets = new RowOffsets(rowStep, rows);
        Column sums0 = default, sums1 = default, sums2 = default, sums3 = default;
        for (nint i = 0; i < panel.Length; i += Width)
        {
            Column left = Column.Broadcast(ref a, offsets);
            sums0.Add(left, V.Load(panel, i));
            sums1.Add(left, V.Load(panel, i + V.Count));
            sums2.Add(left, V.Load(panel, i + (2 * V.Count)));
            sums3.Add(left, V.Load(panel, i + (3 * V.Count)));
            a = ref Unsafe.Add(ref a, depthStep);
        }

        sums0.AddTo(ref c, stride, rows);
        sums1.AddTo(ref Unsafe.Add(ref c, V.Count), stride, rows);
        sums2.AddTo(ref Unsafe.Add(ref c, 2 * V.Count), stride, rows);
        sums3.AddTo(ref Unsafe.Add(ref c, 3 * V.Count), stride, rows);
    }

    /// <summary>As <see cref="Add"/>, on the tile's first vector alone.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddNarrow(ref T a, nint rowStep, nint depthStep, int rows, ReadOnlySpan<T> panel, ref T c, nint stride)
    {
        var offsets = new RowOffsets(rowStep, rows);
        Column sums = default;
        for (nint i = 0; i < panel.Length; i += Width)
        {
            sums.Add(Column.Broadcast(ref a, offsets), V.Load(panel, i));
            a = ref Unsafe.Add(ref a, depthStep);
        }

        sums.AddTo(ref c, stride, rows);
    }

    /// <summary>Rows beyond the last repeat it, so that a short tile reads nothing outside the matrix.</summary>
    [method: MethodImpl(Jit.Inline)]
    private readonly struct RowOffsets(nint step, int rows)
    {
        public readonly nint Row1 = Math.Min(1, rows - 1) * step;
        public readonly nint Row2 = Math.Min(2, rows - 1) * step;
        public readonly nint Row3 = Math.Min(3, rows - 1) * step;
        public readonly nint Row4 = Math.Min(4, rows - 1) * step;
        public readonly nint Row5 = Math.Min(5, rows - 1) * step;
    }

    /// <summary>One vector for each row of the tile.</summary>
    private struct Column
    {
        private V _row0, _row1, _row2, _row3, _row4, _row5;

        [MethodImpl(Jit.Inline)]
        public static Column Broadcast(ref T a, RowOffsets offsets)
        {
            Column column = default;
            column._row0 = V.Broadcast(a);
            column._row1 = V.Broadcast(Unsafe.Add(ref a, offsets.Row1));
            column._row2 = V.Broadcast(Unsafe.Add(ref a, offsets.Row2));
            if (typeof(V) == typeof(Wide<T>))
            {
                column._row3 = V.Broadcast(Unsafe.Add(ref a, offsets.Row3));
                column._row4 = V.Broadcast(Unsafe.Add(ref a, offsets.Row4));
                column._row5 = V.Broadcast(Unsafe.Add(ref a, offsets.Row5));
            }

            return column;
        }

        [MethodImpl(Jit.Inline)]
        public void Add(Column left, V right)
        {
            _row0 = V.MultiplyAdd(left._row0, right, _row0);
            _row1 = V.MultiplyAdd(left._row1, right, _row1);
            _row2 = V.MultiplyAdd(left._row2, right, _row2);
            if (typeof(V) == typeof(Wide<T>))
            {
                _row3 = V.MultiplyAdd(left._row3, right, _row3);
                _row4 = V.MultiplyAdd(left._row4, right, _row4);
                _row5 = V.MultiplyAdd(left._row5, right, _row5);
            }
        }

        [MethodImpl(Jit.Inline)]
        public readonly void AddTo(ref T c, nint stride, int rows)
        {
            AddRow(_row0, ref c, 0, true);
            AddRow(_row1, ref c, stride, rows > 1);
            AddRow(_row2, ref c, 2 * stride, rows > 2);
            if (typeof(V) == typeof(Wide<T>))
            {
                AddRow(_row3, ref c, 3 * stride, rows > 3);
                AddRow(_row4, ref c, 4 * stride, rows > 4);
                AddRow(_row5, ref c, 5 * stride, rows > 5);
            }
        }

        [MethodImpl(Jit.Inline)]
        private static void AddRow(V sum, ref T c, nint offset, bool present)
        {
            if (present)
            {
                V.Store(V.Load(in c, offset) + sum, ref c, offset);
            }
        }
    }
}
