using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Threading;

namespace HpSparse.LinearAlgebra;

/// <summary>Cache-blocked matrix products. They allocate nothing, and their bits do not depend on the number of threads.</summary>
internal static class Product<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int PanelDepth = 128;
    private const int BlockRows = 384;

    /// <summary>C += scale·A·B. The rows of C must be padded to whole cache lines; the padding keeps its value.</summary>
    public static void Add(T scale, Factor<T> a, Factor<T> b, Matrix<T> c, WorkerPool? workers = null) =>
        WorkerPool.Run(workers, new Job(scale, a, b, c, lowerOnly: false));

    /// <summary>C += scale·A·Aᵀ on and below the diagonal. What lies above it is left unspecified.</summary>
    public static void AddLower(T scale, Factor<T> a, Matrix<T> c, WorkerPool? workers = null) =>
        WorkerPool.Run(workers, new Job(scale, a, new Factor<T>(a.Stored, !a.IsTransposed), c, lowerOnly: true));

    /// <summary>A·B.</summary>
    public static Matrix<T> Of(Factor<T> a, Factor<T> b, WorkerPool? workers = null)
    {
        var c = new Matrix<T>(a.Rows, b.Columns);
        Add(T.One, a, b, c, workers);
        return c;
    }

    /// <summary>B = A·B for a square A, a strip of columns at a time, so that no second B is needed.</summary>
    public static void MultiplyInPlace(Matrix<T> a, Matrix<T> b, WorkerPool? workers = null)
    {
        const int StripColumns = 256;
        var buffer = new Matrix<T>(b.Rows, Math.Min(StripColumns, b.Columns));
        for (int column = 0; column < b.Columns; column += StripColumns)
        {
            Matrix<T> strip = b.Block(0, b.Rows, column, Math.Min(StripColumns, b.Columns - column));
            Matrix<T> product = buffer.Block(0, b.Rows, 0, strip.Columns);
            product.Clear();
            Add(T.One, a, strip, product, workers);
            product.CopyTo(strip);
        }
    }

    /// <summary>A = A·B for a square B, a band of rows at a time.</summary>
    public static void MultiplyRowsInPlace(Matrix<T> a, Factor<T> b, WorkerPool? workers = null)
    {
        // Each band packs B anew, and for a small B that costs less than fresh memory.
        int height = Math.Min(a.Rows, a.Columns < BlockRows ? BlockRows / 4 : BlockRows);
        var buffer = new Matrix<T>(height, a.Columns);
        for (int first = 0; first < a.Rows; first += height)
        {
            Matrix<T> band = a.RowRange(first, Math.Min(height, a.Rows - first)), product = buffer.RowRange(0, band.Rows);
            product.Clear();
            Add(T.One, band, b, product, workers);
            product.CopyTo(band);
        }
    }

    /// <summary>A·Aᵀ, both triangles.</summary>
    [MethodImpl(Jit.Hot)]
    public static Matrix<T> Gram(Factor<T> a, WorkerPool? workers = null)
    {
        const int Band = 64;
        var gram = new Matrix<T>(a.Rows, a.Rows);
        AddLower(T.One, a, gram, workers);
        for (int start = 0; start < gram.Rows; start += Band)
        {
            int end = Math.Min(start + Band, gram.Rows);
            for (int row = 0; row < end; row++)
            {
                int first = Math.Max(start, row + 1);
                gram.RowRange(first, end - first).CopyColumn(row, gram[row][first..]);
            }
        }

        return gram;
    }

    /// <summary>Copies a panel of B into L1 and runs a block of A, which stays in L2, past it. Threads take turns at the panels.</summary>
    private readonly struct Job(T scale, Factor<T> a, Factor<T> b, Matrix<T> c, bool lowerOnly) : IJob
    {
        public void Run(int part, int parts)
        {
            if (a.Rows != c.Rows || b.Columns != c.Columns || a.Columns != b.Rows)
            {
                throw new InvalidOperationException("The factors' shapes do not match.");
            }

            if (Jit.IsWide)
            {
                Run<Wide<T>>(part, parts);
            }
            else if (Vector.IsHardwareAccelerated)
            {
                Run<Native<T>>(part, parts);
            }
            else
            {
                Run<Scalar<T>>(part, parts);
            }
        }

        [SkipLocalsInit]
        [MethodImpl(Jit.Hot)]
        private unsafe void Run<V>(int part, int parts)
            where V : struct, ILanes<V, T>
        {
            int width = ProductTile<V, T>.Width;
            byte* stack = stackalloc byte[(PanelDepth * width * sizeof(T)) + 64];
            var storage = new Span<T>((void*)(((nint)stack + 63) & -64), PanelDepth * width);

            // Equal slices, since a thin last one would pay for its tiles' loads and stores with little arithmetic.
            int slices = Math.Max(1, (a.Columns + PanelDepth - 1) / PanelDepth);
            int depth = (a.Columns + slices - 1) / slices;
            for (int row = 0; row < c.Rows; row += BlockRows)
            {
                int rowEnd = Math.Min(row + BlockRows, c.Rows);
                int columnEnd = lowerOnly ? rowEnd : c.Columns;
                for (int k = 0; k < a.Columns; k += depth)
                {
                    Span<T> panel = storage[..(Math.Min(depth, a.Columns - k) * width)];
                    for (int column = part * width; column < columnEnd; column += parts * width)
                    {
                        int columns = Math.Min(width, c.Columns - column);
                        Packing<V, T>.Pack(scale, b, k, column, columns, panel);
                        Sweep<V>(lowerOnly ? Math.Max(row, column) : row, rowEnd, k, column, columns, panel);
                    }
                }
            }
        }

        [MethodImpl(Jit.Hot)]
        private void Sweep<V>(int row, int rowEnd, int k, int column, int columns, ReadOnlySpan<T> panel)
            where V : struct, ILanes<V, T>
        {
            (nint rowStep, nint depthStep) = a.IsTransposed ? (1, a.Stored.Stride) : (a.Stored.Stride, 1);
            for (; row < rowEnd; row += ProductTile<V, T>.Height)
            {
                int rows = Math.Min(ProductTile<V, T>.Height, rowEnd - row);
                ref T left = ref a.IsTransposed ? ref a.Stored[k, row] : ref a.Stored[row, k];
                if (columns > 3 * V.Count)
                {
                    ProductTile<V, T>.Add(ref left, rowStep, depthStep, rows, panel, ref c[row, column], c.Stride);
                    continue;
                }

                for (int offset = 0; offset < columns; offset += V.Count)
                {
                    ProductTile<V, T>.AddNarrow(ref left, rowStep, depthStep, rows, panel[offset..], ref c[row, column + offset], c.Stride);
                }
            }
        }
    }
}
