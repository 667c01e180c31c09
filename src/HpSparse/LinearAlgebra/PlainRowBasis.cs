using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>
/// A = L·Q for clearly independent rows. It needs none of the care of a <see cref="RowBasis"/>: no pivots, and no more precision.
/// </summary>
internal static class PlainRowBasis<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>With unit rows and no eigenvalue of AAᵀ below this, Q is orthonormal to within a few tens of roundings.</summary>
    private const double LeastEigenvalue = 1.0 / 32;

    /// <summary>A block of this many rows starts on a cache line in either precision, as products require.</summary>
    private const int Leaf = 16;

    /// <summary>Null if the rows are not that independent.</summary>
    public static (Matrix<T> Q, Whitening<T> Whitening)? Try(Matrix<T> a, WorkerPool? workers)
    {
        var scales = new double[a.Rows];
        var q = new Matrix<T>(a.Rows, a.Columns);
        RowBasis.Load(a, null, q, scales);
        Matrix<T> lower = Product<T>.Gram(q, workers);
        PackedLower<T>? packed = TryFactorize(lower, workers) ? PackedLower<T>.Of(lower) : null;
        if (packed is null || !IsClear(packed))
        {
            return null;
        }

        Triangular<T>.SolveLower(lower, q, workers);
        return (q, new TriangularWhitening<T>(packed, scales));
    }

    /// <summary>Overwrites the lower triangle of a symmetric matrix with its Cholesky factor, half of it at a time.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool TryFactorize(Matrix<T> gram, WorkerPool? workers)
    {
        if (gram.Rows <= Leaf)
        {
            return TryFactorizeLeaf(gram);
        }

        int top = (gram.Rows + (2 * Leaf) - 1) / (2 * Leaf) * Leaf, bottom = gram.Rows - top;
        Matrix<T> first = gram.Block(0, top, 0, top), beside = gram.Block(0, top, top, bottom), last = gram.Block(top, bottom, top, bottom);
        if (!TryFactorize(first, workers))
        {
            return false;
        }

        Triangular<T>.SolveLower(first, beside, workers);
        Product<T>.Add(-T.One, Factor<T>.Transposed(beside), beside, last, workers);
        for (int row = 0; row < bottom; row++)
        {
            beside.CopyColumn(row, gram[top + row]);
        }

        return TryFactorize(last, workers);
    }

    [MethodImpl(Jit.Hot)]
    private static bool TryFactorizeLeaf(Matrix<T> gram)
    {
        for (int row = 0; row < gram.Rows; row++)
        {
            Span<T> entries = gram[row];
            for (int column = 0; column <= row; column++)
            {
                T rest = entries[column] - Vectors<T>.Dot(entries[..column], gram[column]);
                entries[column] = column < row ? rest / gram[column, column] : T.Sqrt(rest);
            }

            if (!(Real<T>.ToDouble(entries[row] * entries[row]) > LeastEigenvalue))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Pivots that were not chosen can hide a small eigenvalue. Inverse iteration finds it.</summary>
    private static bool IsClear(PackedLower<T> lower)
    {
        var random = new Random(1);
        T[] x = [.. Enumerable.Range(0, lower.Size).Select(_ => Real<T>.From(random.NextDouble() - 0.5))];
        for (int round = 0; round < 4; round++)
        {
            Vectors<T>.Scale(Real<T>.From(1 / Math.Sqrt(Vectors<T>.Energy(x))), x);
            lower.Solve(x);
            lower.SolveTransposed(x);
        }

        return Math.Sqrt(Vectors<T>.Energy(x)) < 1 / LeastEigenvalue;
    }
}
