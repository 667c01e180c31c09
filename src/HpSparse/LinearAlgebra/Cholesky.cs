using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>
/// The pivoted Cholesky factorisation AAᵀ ≈ FᵀF, for rows of about unit length. It takes the most independent row
/// next and stops when those left depend on those taken. Nothing is swapped: F's columns stay in the order of A's rows.
/// </summary>
/// <param name="Factor">F, one row for each pivot. Its columns at <paramref name="Pivots"/> form the upper triangle Lᵀ.</param>
/// <param name="Pivots">The rows of A that were taken, in order.</param>
internal readonly record struct Cholesky(Matrix<double> Factor, int[] Pivots)
{
    public int Rank => Pivots.Length;

    /// <summary>Factorises the Gram matrix of <paramref name="rows"/>, down to a squared pivot of <paramref name="floor"/>.</summary>
    public static Cholesky OfRows(Matrix<double> rows, double floor, int maxRank, WorkerPool? workers)
    {
        maxRank = Math.Min(maxRank, rows.Rows);
        if (rows.Rows > 2 * rows.Columns)
        {
            return Factorize(new ShortlistedGram(rows, workers), floor, maxRank);
        }

        var gram = new Matrix<double>(rows.Rows, rows.Rows);
        Product<double>.AddLower(1, rows, gram, workers);
        return Factorize(new StoredGram(gram, workers), floor, maxRank);
    }

    /// <summary>Factorises, and overwrites, a matrix of which the lower triangle is given.</summary>
    public static Cholesky OfGram(Matrix<double> gram, double floor, WorkerPool? workers) =>
        Factorize(new StoredGram(gram, workers), floor, gram.Rows);

    /// <summary>How far pivot <paramref name="k"/>'s row lies from the span of those before it.</summary>
    public double Pivot(int k) => Factor[k, Pivots[k]];

    /// <summary>L: the rows and columns of Fᵀ in pivot order.</summary>
    public Matrix<double> Lower() => Factor.Transpose(Pivots);

    [MethodImpl(Jit.Hot)]
    private static Cholesky Factorize(SchurComplement rest, double floor, int maxRank)
    {
        Span<double> remaining = rest.Diagonal;
        var factor = new Matrix<double>(maxRank, remaining.Length);
        var pivots = new List<int>(maxRank);
        var above = new double[maxRank];
        for (int k = 0; k < maxRank && TensorPrimitives.Max<double>(remaining) > floor; k++)
        {
            Span<double> next = factor[k];
            int pivot = rest.CopyPivotRow(factor.RowRange(0, k), floor, next);

            // Earlier panels are already out of that row; the open one is taken out of it alone.
            Matrix<double> open = factor.RowRange(rest.Eliminated, k - rest.Eliminated);
            open.CopyColumn(pivot, above);
            RowProducts<double>.AddTransposed(open, -1, above, next);
            Vectors<double>.Scale(1 / Math.Sqrt(remaining[pivot]), next);
            Ranking<double>.AddSquares(next, remaining, -1);
            foreach (int taken in pivots)
            {
                next[taken] = 0;
            }

            remaining[pivot] = double.NegativeInfinity;
            pivots.Add(pivot);
        }

        return new Cholesky(factor.RowRange(0, pivots.Count), [.. pivots]);
    }
}
