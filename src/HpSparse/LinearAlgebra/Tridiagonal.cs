using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>Householder's reduction of a symmetric matrix to A = Pᵀ·T·P, with T tridiagonal.</summary>
internal sealed class Tridiagonal<T>(int n, WorkerPool? workers)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int BlockReflections = 64;

    private readonly Matrix<T> _vectors = new Matrix<T>(3, n).Padded;
    private readonly Matrix<T> _solved = new(Math.Min(n, BlockReflections), n, zeroed: false);
    private readonly Matrix<T> _overlaps = new(n, Math.Min(n, BlockReflections), zeroed: false);

    /// <summary>T's diagonal.</summary>
    public double[] Diagonal { get; } = new double[n];

    /// <summary>The entries beside it: entry i joins i and i + 1.</summary>
    public double[] OffDiagonal { get; } = new double[n];

    /// <summary>P.</summary>
    public Matrix<T> Basis { get; } = new(n, n, zeroed: false);

    /// <summary>Reduces from the last row up, and leaves each reflection I − uuᵀ in the row that it cleared.</summary>
    [MethodImpl(Jit.Hot)]
    public void Reduce(Matrix<T> a)
    {
        a = a.Padded;
        _vectors.Clear();
        Array.Clear(OffDiagonal);
        Span<T> u = _vectors[0], w = _vectors[1], product = _vectors[2];
        for (int k = n - 1; k >= 0; k--)
        {
            // The previous reflection's update A −= uwᵀ + wuᵀ is still owed. Row k takes it first, since it defines the
            // next reflection; the other rows take it in the same sweep that multiplies them by that reflection.
            Span<T> next = a[k];
            Vectors<T>.Axpy(-u[k], w[..(k + 1)], next);
            Vectors<T>.Axpy(-w[k], u[..(k + 1)], next);
            Diagonal[k] = Real<T>.ToDouble(next[k]);
            next[k..].Clear();
            if (k == 0)
            {
                break;
            }

            OffDiagonal[k - 1] = MakeReflection(next[..k]);
            RankTwo<T>.UpdateAndMultiply(a.RowRange(0, k), u, w, next, product);
            u = next;
            product.CopyTo(w);
            Vectors<T>.Axpy(-Vectors<T>.Dot(product, u) * Real<T>.From(0.5), u, w);
        }

        Accumulate(a);
    }

    /// <summary>Replaces x with the u for which (I − uuᵀ)x is zero but for its last entry, and returns that entry.</summary>
    private static double MakeReflection(Span<T> x)
    {
        double norm = Math.Sqrt(Vectors<T>.Energy(x));
        if (norm < Real<T>.Negligible)
        {
            x.Clear();
            return 0;
        }

        double last = -Math.CopySign(norm, Real<T>.ToDouble(x[^1]));
        x[^1] -= Real<T>.From(last);
        Vectors<T>.Scale(Real<T>.From(1 / Math.Sqrt(norm * Math.Abs(Real<T>.ToDouble(x[^1])))), x);
        return last;
    }

    /// <summary>
    /// Multiplies the reflections out with matrix products. A block U of them, one after another, is I − Wᵀ·U with
    /// W = (I + lower(UUᵀ))⁻¹·U, and it touches only the rows and columns before its end.
    /// </summary>
    private void Accumulate(Matrix<T> reflections)
    {
        Basis.Padded.Clear();
        for (int start = 0; start < n; start += BlockReflections)
        {
            int count = Math.Min(BlockReflections, n - start), end = start + count;
            Matrix<T> u = reflections.Block(start, count, 0, end), w = _solved.Block(0, count, 0, end), done = Basis.Block(0, end, 0, end);
            Matrix<T> lower = _overlaps.Block(0, count, 0, count), overlaps = _overlaps.Block(0, end, 0, count);
            lower.Clear();
            Product<T>.AddLower(T.One, u, lower);
            for (int i = 0; i < count; i++)
            {
                Basis[start + i, start + i] = lower[i, i] = T.One;
                u[i].CopyTo(w[i]);
            }

            Triangular<T>.SolveLower(lower, w, workers);
            overlaps.Clear();
            Product<T>.Add(T.One, done, Factor<T>.Transposed(w), overlaps, workers);
            Product<T>.Add(-T.One, overlaps, u, done, workers);
        }
    }
}
