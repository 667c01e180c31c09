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

    /// <summary>So many entries of x or of a product are held on the stack at a time.</summary>
    private const int Stretch = 256;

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

    /// <summary>y += A·x. The scratch need be no longer than x.</summary>
    public void AddProduct(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch) =>
        AddProducts(Prepare(x, y, scratch), default, backward: false, workers: null);

    /// <summary>Up to two such products for one read of A. The bits of each depend neither on the other nor on the workers.</summary>
    /// <remarks>Going backward after going forward starts with the rows that are still in the cache.</remarks>
    [MethodImpl(Jit.Hot)]
    public void AddProducts(Term first, Term second, bool backward, WorkerPool? workers)
    {
        if (!first.X.IsEmpty)
        {
            WorkerPool.Run(workers, new Job(this, first, second, backward));
        }
        else if (!second.X.IsEmpty)
        {
            AddProducts(second, default, backward, workers);
        }
    }

    /// <summary>Rounds x into the scratch.</summary>
    [MethodImpl(Jit.Inline)]
    public Term Prepare(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        Span<int> pairs = MemoryMarshal.Cast<T, int>(scratch)[.._pairs];
        return new Term(pairs, Real<T>.From(Round(x, pairs)), y[.._rows]);
    }

    /// <summary>Packs x in whole units, and returns that unit.</summary>
    [SkipLocalsInit]
    [MethodImpl(Jit.Hot)]
    private static double Round(ReadOnlySpan<T> x, Span<int> pairs)
    {
        double unit = Scaling<T>.Norm(x) / Length;
        T scale = T.IsNormal(Real<T>.From(unit)) ? Real<T>.From(1 / unit) : T.Zero;
        Span<short> entries = MemoryMarshal.Cast<int, short>(pairs);
        entries[^1] = 0;
        Span<float> scaled = stackalloc float[Stretch];
        for (int start = 0; start < x.Length; start += Stretch)
        {
            int count = Math.Min(Stretch, x.Length - start);
            SinglePrecision<T>.Narrow(x.Slice(start, count), T.Zero, scale, scaled);
            PairProducts.Round(scaled[..count], entries[start..]);
        }

        return unit;
    }

    /// <summary>An x in whole units, and the y that its product is added to.</summary>
    public readonly ref struct Term(ReadOnlySpan<int> x, T unit, Span<T> y)
    {
        private readonly Span<T> _y = y;

        public ReadOnlySpan<int> X { get; } = x;

        [MethodImpl(Jit.Inline)]
        public void Add(int row, ReadOnlySpan<float> products)
        {
            if (row < _y.Length)
            {
                SinglePrecision<T>.Axpy(unit, products[..Math.Min(products.Length, _y.Length - row)], _y[row..]);
            }
        }
    }

    private readonly ref struct Job(CoarseMatrix<T> a, Term first, Term second, bool backward) : IJob
    {
        private readonly Term _first = first;
        private readonly Term _second = second;

        [SkipLocalsInit]
        [MethodImpl(Jit.Hot)]
        public void Run(int part, int parts)
        {
            int width = PairProducts.PanelWidth;
            Span<float> products = stackalloc float[Stretch], others = stackalloc float[Stretch];
            (_, int start, int end) = Share.Of((a._rows + Stretch - 1) / Stretch, part, parts);
            for (int i = start; i < end; i++)
            {
                int top = Stretch * (backward ? start + end - 1 - i : i);
                int panels = Math.Min(Stretch / width, a._panels.Rows - (top / width));
                for (int j = 0; j < panels; j++)
                {
                    int at = width * (backward ? panels - 1 - j : j), row = top + at;
                    PairProducts.Multiply(a._panels[row / width], a._scales.Span[row..], _first.X, products[at..], _second.X, others[at..]);
                }

                _first.Add(top, products);
                _second.Add(top, others);
            }
        }
    }
}
