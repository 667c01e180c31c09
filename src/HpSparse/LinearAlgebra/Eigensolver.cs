using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>The QL algorithm for symmetric matrices of one size. Each result takes the memory of the one before.</summary>
internal sealed class Eigensolver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Tridiagonal<T> _tridiagonal;
    private readonly Rotations<T> _rotations;

    public Eigensolver(int size, WorkerPool? workers)
    {
        _tridiagonal = new Tridiagonal<T>(size, workers);
        _rotations = new Rotations<T>(_tridiagonal.Basis, workers);
    }

    /// <summary>Decomposes, and overwrites, a finite matrix of moderate scale with both triangles filled.</summary>
    public Eigen<T> Decompose(Matrix<T> a)
    {
        _tridiagonal.Reduce(a);
        (double[] diagonal, double[] offDiagonal) = (_tridiagonal.Diagonal, _tridiagonal.OffDiagonal);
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

                Sweep(diagonal, offDiagonal, first, last, _rotations.Record(first, last));
            }
        }

        _rotations.Apply();
        return new Eigen<T>(diagonal, _tridiagonal.Basis);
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
