using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>The eigendecomposition A = Vᵀ·diag(Values)·V of a symmetric matrix, in no particular order.</summary>
/// <param name="Values">The eigenvalues.</param>
/// <param name="Vectors">V: one eigenvector in each row.</param>
internal readonly record struct Eigen<T>(double[] Values, Matrix<T> Vectors)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// Decomposes FFᵀ. Forming it loses the eigenvalues below the rounding of the largest, so the weak part of F is decomposed
    /// again by itself. They are then as accurate as the singular values of F.
    /// </summary>
    public static Eigen<T> OfGram(Matrix<T> factor, WorkerPool? workers)
    {
        const double Weak = 1e-10;
        Eigen<T> eigen = Of(Product<T>.Gram(factor, workers), workers);
        double floor = Weak * eigen.Values.DefaultIfEmpty().Max();
        int[] weak = [.. Enumerable.Range(0, factor.Rows).Where(k => eigen.Values[k] < floor)];
        if (weak.Length == 0 || floor < Real<T>.Negligible)
        {
            return eigen;
        }

        var vectors = new Matrix<T>(weak.Length, factor.Rows);
        for (int i = 0; i < weak.Length; i++)
        {
            eigen.Vectors[weak[i]].CopyTo(vectors[i]);
        }

        Eigen<T> inner = OfGram(Product<T>.Of(vectors, factor, workers), workers);
        Product<T>.MultiplyInPlace(inner.Vectors, vectors, workers);
        for (int i = 0; i < weak.Length; i++)
        {
            eigen.Values[weak[i]] = inner.Values[i];
            vectors[i].CopyTo(eigen.Vectors[weak[i]]);
        }

        return eigen;
    }

    /// <summary>Decomposes, and overwrites, a finite matrix of moderate scale with both triangles filled.</summary>
    public static Eigen<T> Of(Matrix<T> a, WorkerPool? workers)
    {
        (double[] diagonal, double[] offDiagonal, Matrix<T> vectors) = Tridiagonal<T>.Reduce(a, workers);
        var rotations = new Rotations<T>(vectors, workers);
        double size = Vectors<double>.MaxAbs(diagonal) + Vectors<double>.MaxAbs(offDiagonal);
        double negligible = Real<T>.Epsilon * size;
        int sweeps = 0;
        for (int first = 0; first < diagonal.Length; first++)
        {
            for (int last = BlockEnd(offDiagonal, first, negligible); last > first; last = BlockEnd(offDiagonal, first, negligible))
            {
                // Wilkinson's shift always converges, in under two sweeps an eigenvalue as a rule.
                if (++sweeps > 60 * diagonal.Length)
                {
                    throw new ArithmeticException("The eigendecomposition of the matrix did not converge.");
                }

                Sweep(diagonal, offDiagonal, first, last, rotations.Record(first, last));
            }
        }

        rotations.Apply();
        return new Eigen<T>(diagonal, vectors);
    }

    [MethodImpl(Jit.Hot)]
    private static int BlockEnd(double[] offDiagonal, int first, double negligible)
    {
        int last = first;
        while (last < offDiagonal.Length - 1 && Math.Abs(offDiagonal[last]) > negligible)
        {
            last++;
        }

        return last;
    }

    /// <summary>One implicit QL step: a rotation starts a bulge at the block's end, and the rest chase it out at the top.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Sweep(double[] diagonal, double[] offDiagonal, int first, int last, Span<(T Cos, T Sin)> rotations)
    {
        double halfGap = (diagonal[first + 1] - diagonal[first]) / (2 * offDiagonal[first]);
        double shift = diagonal[first] - (offDiagonal[first] / (halfGap + Math.CopySign(Math.Sqrt((halfGap * halfGap) + 1), halfGap)));
        double kept = diagonal[last] - shift;
        double cos = 1, sin = 1, moved = 0;
        for (int i = last - 1; i >= first; i--)
        {
            double bulge = sin * offDiagonal[i];
            double coupling = cos * offDiagonal[i];
            double square = (bulge * bulge) + (kept * kept), length = Math.Sqrt(square);

            // The division runs beside the square root, and not after it.
            double inverse = square > Real<double>.Negligible ? length * (1 / square) : 1 / length;
            (cos, sin) = length > 0 ? (kept * inverse, bulge * inverse) : (1, 0);
            offDiagonal[i + 1] = length;

            double below = diagonal[i + 1] - moved;
            double mixed = ((diagonal[i] - below) * sin) + (2 * cos * coupling);
            moved = sin * mixed;
            diagonal[i + 1] = below + moved;
            kept = (cos * mixed) - coupling;
            rotations[i - first] = (Real<T>.From(cos), Real<T>.From(sin));
        }

        diagonal[first] -= moved;
        offDiagonal[first] = kept;
        offDiagonal[last] = 0;
    }
}
