using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>The eigendecomposition A = Vᵀ·diag(Values)·V of a symmetric matrix, in no particular order.</summary>
/// <param name="Values">The eigenvalues.</param>
/// <param name="Vectors">V: one eigenvector in each row.</param>
internal readonly record struct Eigen(double[] Values, Matrix<double> Vectors)
{
    /// <summary>
    /// Decomposes FFᵀ. Forming it loses the eigenvalues below the rounding of the largest, so the weak part of F is decomposed
    /// again by itself. They are then as accurate as the singular values of F.
    /// </summary>
    public static Eigen OfGram(Matrix<double> factor, WorkerPool? workers)
    {
        const double Weak = 1e-10;
        Eigen eigen = Of(Product<double>.Gram(factor, workers), workers);
        double floor = Weak * eigen.Values.DefaultIfEmpty().Max();
        int[] weak = [.. Enumerable.Range(0, factor.Rows).Where(k => eigen.Values[k] < floor)];
        if (weak.Length == 0 || floor < Real<double>.Negligible)
        {
            return eigen;
        }

        var vectors = new Matrix<double>(weak.Length, factor.Rows);
        for (int i = 0; i < weak.Length; i++)
        {
            eigen.Vectors[weak[i]].CopyTo(vectors[i]);
        }

        Eigen inner = OfGram(Product<double>.Of(vectors, factor, workers), workers);
        Product<double>.MultiplyInPlace(inner.Vectors, vectors, workers);
        for (int i = 0; i < weak.Length; i++)
        {
            eigen.Values[weak[i]] = inner.Values[i];
            vectors[i].CopyTo(eigen.Vectors[weak[i]]);
        }

        return eigen;
    }

    /// <summary>Decomposes, and overwrites, a finite matrix of moderate scale with both triangles filled.</summary>
    public static Eigen Of(Matrix<double> a, WorkerPool? workers)
    {
        (double[] diagonal, double[] offDiagonal, Matrix<double> vectors) = Tridiagonal.Reduce(a, workers);
        var rotations = new Rotations(vectors, workers);
        double size = Vectors<double>.MaxAbs(diagonal) + Vectors<double>.MaxAbs(offDiagonal);
        double negligible = Real<double>.Epsilon * size;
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
        return new Eigen(diagonal, vectors);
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
    private static void Sweep(double[] diagonal, double[] offDiagonal, int first, int last, Span<(double Cos, double Sin)> rotations)
    {
        double halfGap = (diagonal[first + 1] - diagonal[first]) / (2 * offDiagonal[first]);
        double shift = diagonal[first] - (offDiagonal[first] / (halfGap + Math.CopySign(Math.Sqrt((halfGap * halfGap) + 1), halfGap)));
        double kept = diagonal[last] - shift;
        double cos = 1, sin = 1, moved = 0;
        for (int i = last - 1; i >= first; i--)
        {
            double bulge = sin * offDiagonal[i];
            double coupling = cos * offDiagonal[i];
            double length = Math.Sqrt((bulge * bulge) + (kept * kept));
            (cos, sin) = length > 0 ? (kept / length, bulge / length) : (1, 0);
            offDiagonal[i + 1] = length;

            double below = diagonal[i + 1] - moved;
            double mixed = ((diagonal[i] - below) * sin) + (2 * cos * coupling);
            moved = sin * mixed;
            diagonal[i + 1] = below + moved;
            kept = (cos * mixed) - coupling;
            rotations[i - first] = (cos, sin);
        }

        diagonal[first] -= moved;
        offDiagonal[first] = kept;
        offDiagonal[last] = 0;
    }
}
