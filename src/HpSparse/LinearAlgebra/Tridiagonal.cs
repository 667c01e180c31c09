using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>Householder's reduction of a symmetric matrix to A = Pᵀ·T·P, with T tridiagonal.</summary>
internal static class Tridiagonal<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int BlockReflections = 64;

    /// <summary>Reduces from the last row up, and leaves each reflection I − uuᵀ in the row that it cleared.</summary>
    /// <returns>T's diagonal; the entries beside it, entry i joining i and i + 1; and P.</returns>
    [MethodImpl(Jit.Hot)]
    public static (double[] Diagonal, double[] OffDiagonal, Matrix<T> Basis) Reduce(Matrix<T> a, WorkerPool? workers)
    {
        int n = a.Rows;
        a = a.Padded;
        double[] diagonal = new double[n], offDiagonal = new double[n];
        var vectors = new Matrix<T>(3, a.Columns);
        Span<T> u = vectors[0], w = vectors[1], product = vectors[2];
        for (int k = n - 1; k >= 0; k--)
        {
            // The previous reflection's update A −= uwᵀ + wuᵀ is still owed. Row k takes it first, since it defines the
            // next reflection; the other rows take it in the same sweep that multiplies them by that reflection.
            Span<T> next = a[k];
            Vectors<T>.Axpy(-u[k], w[..(k + 1)], next);
            Vectors<T>.Axpy(-w[k], u[..(k + 1)], next);
            diagonal[k] = Real<T>.ToDouble(next[k]);
            next[k..].Clear();
            if (k == 0)
            {
                break;
            }

            offDiagonal[k - 1] = MakeReflection(next[..k]);
            RankTwo<T>.UpdateAndMultiply(a.RowRange(0, k), u, w, next, product);
            u = next;
            product.CopyTo(w);
            Vectors<T>.Axpy(-Vectors<T>.Dot(product, u) * Real<T>.From(0.5), u, w);
        }

        return (diagonal, offDiagonal, Accumulate(a, workers));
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
    private static Matrix<T> Accumulate(Matrix<T> reflections, WorkerPool? workers)
    {
        int n = reflections.Rows;
        var basis = new Matrix<T>(n, n);
        var solved = new Matrix<T>(BlockReflections, n);
        var overlaps = new Matrix<T>(n, BlockReflections);
        for (int start = 0; start < n; start += BlockReflections)
        {
            int count = Math.Min(BlockReflections, n - start), end = start + count;
            Matrix<T> u = reflections.Block(start, count, 0, end), w = solved.Block(0, count, 0, end), done = basis.Block(0, end, 0, end);
            Matrix<T> lower = Product<T>.Gram(u);
            for (int i = 0; i < count; i++)
            {
                basis[start + i, start + i] = lower[i, i] = T.One;
                u[i].CopyTo(w[i]);
            }

            Triangular<T>.SolveLower(lower, w, workers);
            overlaps.Clear();
            Product<T>.Add(T.One, done, Factor<T>.Transposed(w), overlaps.Block(0, end, 0, count), workers);
            Product<T>.Add(-T.One, overlaps.Block(0, end, 0, count), u, done, workers);
        }

        return basis;
    }
}
