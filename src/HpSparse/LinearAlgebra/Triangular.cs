using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Threading;

namespace HpSparse.LinearAlgebra;

/// <summary>Triangular solves with many right-hand sides.</summary>
internal static class Triangular<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int LeafRows = 12;
    private const int StripColumns = 512;

    /// <summary>B = L⁻¹B, for a lower-triangular L.</summary>
    public static void SolveLower(Matrix<T> lower, Matrix<T> b, WorkerPool? workers) => WorkerPool.Run(workers, new Job(lower, b));

    /// <summary>Halves the triangle until it is small, so that nearly all of the work is matrix products.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Solve(Matrix<T> lower, Matrix<T> b)
    {
        if (lower.Rows <= LeafRows)
        {
            for (int row = 0; row < lower.Rows; row++)
            {
                RowProducts<T>.AddTransposed(b.RowRange(0, row), -T.One, lower[row], b[row]);
                Vectors<T>.Scale(T.One / lower[row, row], b[row]);
            }

            return;
        }

        int top = Math.Max(1, lower.Rows / (2 * LeafRows)) * LeafRows;
        int bottom = lower.Rows - top;
        Solve(lower.Block(0, top, 0, top), b.RowRange(0, top));
        Product<T>.Add(-T.One, lower.Block(top, bottom, 0, top), b.RowRange(0, top), b.RowRange(top, bottom));
        Solve(lower.Block(top, bottom, top, bottom), b.RowRange(top, bottom));
    }

    private readonly struct Job(Matrix<T> lower, Matrix<T> b) : IJob
    {
        public void Run(int part, int parts)
        {
            for (int column = part * StripColumns; column < b.Columns; column += parts * StripColumns)
            {
                Solve(lower, b.Block(0, b.Rows, column, Math.Min(StripColumns, b.Columns - column)));
            }
        }
    }
}
