using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Threading;

namespace HpSparse.LinearAlgebra;

/// <summary>Householder's reduction of a symmetric matrix to A = Pᵀ·T·P, with T tridiagonal.</summary>
internal static class Tridiagonal
{
    private const int BlockRows = 16;

    /// <summary>Reduces from the last row up, and leaves each reflection I − uuᵀ in the row that it cleared.</summary>
    /// <returns>T's diagonal; the entries beside it, entry i joining i and i + 1; and P.</returns>
    [MethodImpl(Jit.Hot)]
    public static (double[] Diagonal, double[] OffDiagonal, Matrix<double> Basis) Reduce(Matrix<double> a, WorkerPool? workers)
    {
        int n = a.Rows;
        a = a.Padded;
        double[] diagonal = new double[n], offDiagonal = new double[n];
        var vectors = new Matrix<double>(3, a.Columns);
        Span<double> u = vectors[0], w = vectors[1], product = vectors[2];
        for (int k = n - 1; k >= 0; k--)
        {
            // The previous reflection's update A −= uwᵀ + wuᵀ is still owed. Row k takes it first, since it defines the
            // next reflection; the other rows take it in the same sweep that multiplies them by that reflection.
            int span = Buffer<double>.PadToLine(k + 1);
            Span<double> next = a[k];
            RankTwo.UpdateAndDot(next[..span], u[k], w, w[k], u, u);
            diagonal[k] = next[k];
            next[k..].Clear();
            if (k == 0)
            {
                break;
            }

            offDiagonal[k - 1] = MakeReflection(next[..k]);
            product.Clear();
            for (int row = 0; row < k; row++)
            {
                product[row] = RankTwo.UpdateAndDot(a[row][..span], u[row], w, w[row], u, next);
            }

            u = next;
            product.CopyTo(w);
            Vectors<double>.Axpy(-Vectors<double>.Dot(product, u) / 2, u, w);
        }

        var basis = new Matrix<double>(n, n);
        WorkerPool.Run(workers, new Accumulation(a, basis.Padded));
        return (diagonal, offDiagonal, basis);
    }

    /// <summary>Replaces x with the u for which (I − uuᵀ)x is zero but for its last entry, and returns that entry.</summary>
    private static double MakeReflection(Span<double> x)
    {
        double norm = Math.Sqrt(Vectors<double>.Energy(x));
        if (norm < Real<double>.Negligible)
        {
            x.Clear();
            return 0;
        }

        double last = -Math.CopySign(norm, x[^1]);
        x[^1] -= last;
        Vectors<double>.Scale(1 / Math.Sqrt(norm * Math.Abs(x[^1])), x);
        return last;
    }

    /// <summary>Forms P a few rows at a time. Row i is untouched by the reflections that end before it.</summary>
    private readonly struct Accumulation(Matrix<double> reflections, Matrix<double> basis) : IJob
    {
        [MethodImpl(Jit.Hot)]
        public void Run(int part, int parts)
        {
            Span<double> dots = stackalloc double[BlockRows];
            for (int start = part * BlockRows; start < basis.Rows; start += parts * BlockRows)
            {
                int rows = Math.Min(BlockRows, basis.Rows - start);
                for (int row = start; row < start + rows; row++)
                {
                    basis[row, row] = 1;
                }

                for (int k = start + 1; k < basis.Rows; k++)
                {
                    Matrix<double> block = basis.Block(start, rows, 0, Buffer<double>.PadToLine(k));
                    Span<double> u = reflections[k][..block.Columns];
                    RowProducts<double>.Multiply(block, u, dots);
                    for (int row = 0; row < rows; row++)
                    {
                        Vectors<double>.Axpy(-dots[row], u, block[row]);
                    }
                }
            }
        }
    }
}
