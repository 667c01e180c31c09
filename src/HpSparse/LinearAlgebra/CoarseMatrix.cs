using System.Runtime.InteropServices;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Threading;

namespace HpSparse.LinearAlgebra;

/// <summary>
/// A matrix in 16-bit integers, for products that need only four digits. Each row and each vector is scaled to a length of 2¹⁵,
/// so no sum can overflow, and a product's error is about 10⁻⁵ of the two lengths.
/// </summary>
internal sealed class CoarseMatrix<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const double Length = short.MaxValue;

    private readonly Matrix<int> _panels;
    private readonly Buffer<float> _scales;
    private readonly int _rows;
    private readonly int _pairs;

    /// <param name="a">A matrix whose rows are of moderate length.</param>
    [MethodImpl(Jit.Hot)]
    public CoarseMatrix(Matrix<T> a)
    {
        int width = PairProducts.PanelWidth;
        _rows = a.Rows;
        _pairs = (a.Columns + 1) / 2;
        _panels = new Matrix<int>((a.Rows + width - 1) / width, _pairs * width);
        _scales = new Buffer<float>(_panels.Rows * width);
        var pairs = new int[_pairs];
        for (int row = 0; row < a.Rows; row++)
        {
            double unit = Round(a[row], pairs);
            _scales.Span[row] = unit > Real<float>.Negligible ? (float)unit : 0;
            Span<int> places = _panels[row / width][(row % width)..];
            for (int pair = 0; pair < pairs.Length; pair++)
            {
                places[pair * width] = pairs[pair];
            }
        }
    }

    /// <summary>y += A·x. The bits do not depend on the workers, and the scratch need be no longer than x.</summary>
    /// <remarks>Going backward after going forward starts with the rows that are still in the cache.</remarks>
    [MethodImpl(Jit.Hot)]
    public void AddProduct(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch, bool backward, WorkerPool? workers)
    {
        Span<int> pairs = MemoryMarshal.Cast<T, int>(scratch)[.._pairs];
        T unit = Real<T>.From(Round(x, pairs));
        WorkerPool.Run(workers, new Job(this, pairs, unit, y[.._rows], backward));
    }

    /// <summary>Packs x in whole units, and returns that unit.</summary>
    [MethodImpl(Jit.Hot)]
    private static double Round(ReadOnlySpan<T> x, Span<int> pairs)
    {
        double unit = Scaling<T>.Norm(x) / Length;
        T scale = T.IsNormal(Real<T>.From(unit)) ? Real<T>.From(1 / unit) : T.Zero;
        Span<short> entries = MemoryMarshal.Cast<int, short>(pairs);
        entries[^1] = 0;
        entries = entries[..x.Length];

        // Adding a number whose last place is 1 rounds, and leaves the integer in the lowest bits.
        T rounder = Real<T>.From(1.5 / Real<T>.Epsilon);
        for (int i = 0; i < x.Length; i++)
        {
            T biased = (x[i] * scale) + rounder;
            entries[i] = (short)(typeof(T) == typeof(float) ? Unsafe.BitCast<T, int>(biased) : Unsafe.BitCast<T, long>(biased));
        }

        return unit;
    }

    private readonly ref struct Job(CoarseMatrix<T> a, ReadOnlySpan<int> x, T unit, Span<T> y, bool backward) : IJob
    {
        private readonly ReadOnlySpan<int> _x = x;
        private readonly Span<T> _y = y;

        [SkipLocalsInit]
        [MethodImpl(Jit.Hot)]
        public void Run(int part, int parts)
        {
            int width = PairProducts.PanelWidth;
            Span<float> products = stackalloc float[width];
            (_, int first, int end) = Share.Of(a._panels.Rows, part, parts);
            for (int i = first; i < end; i++)
            {
                int panel = backward ? first + end - 1 - i : i;
                Span<T> y = _y[(panel * width)..];
                PairProducts.Multiply(a._panels[panel], _x, a._scales.Span[(panel * width)..], products);
                SinglePrecision<T>.Axpy(unit, products[..Math.Min(width, y.Length)], y);
            }
        }
    }
}
