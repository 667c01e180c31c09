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
    private const int PanelRows = 48;

    public int Rank => Pivots.Length;

    /// <summary>Factorises the Gram matrix of <paramref name="rows"/>, down to a squared pivot of <paramref name="floor"/>.</summary>
    public static Cholesky OfRows(Matrix<double> rows, double floor, int maxRank, WorkerPool? workers)
    {
        // A tall matrix has few pivots, so only their rows of the M×M Gram matrix are ever formed.
        bool tall = rows.Rows > 2 * rows.Columns;
        Matrix<double> gram = tall ? default : new Matrix<double>(rows.Rows, rows.Rows);
        var diagonal = new double[rows.Rows];
        if (!tall)
        {
            Product<double>.AddLower(1, rows, gram, workers);
        }

        for (int row = 0; row < rows.Rows; row++)
        {
            diagonal[row] = tall ? Vectors<double>.Energy(rows[row]) : gram[row, row];
        }

        return Factorize(gram, rows, diagonal, floor, Math.Min(maxRank, rows.Rows), workers);
    }

    /// <summary>Factorises, and overwrites, a matrix of which the lower triangle is given.</summary>
    public static Cholesky OfGram(Matrix<double> gram, double floor, WorkerPool? workers)
    {
        double[] diagonal = [.. Enumerable.Range(0, gram.Rows).Select(row => gram[row, row])];
        return Factorize(gram, default, diagonal, floor, gram.Rows, workers);
    }

    /// <summary>How far pivot <paramref name="k"/>'s row lies from the span of those before it.</summary>
    public double Pivot(int k) => Factor[k, Pivots[k]];

    /// <summary>L: the rows and columns of Fᵀ in pivot order.</summary>
    public Matrix<double> Lower() => Factor.Transpose(Pivots);

    [MethodImpl(Jit.Hot)]
    private static Cholesky Factorize(Matrix<double> gram, Matrix<double> rows, double[] remaining, double floor, int maxRank, WorkerPool? workers)
    {
        var factor = new Matrix<double>(maxRank, remaining.Length);
        var pivots = new List<int>(maxRank);
        var above = new double[maxRank];
        int panel = 0;
        for (int k = 0; k < maxRank; k++)
        {
            int pivot = Largest(remaining);
            if (!(remaining[pivot] > floor))
            {
                break;
            }

            Span<double> next = factor[k];
            if (gram.Rows == 0)
            {
                RowProducts<double>.Multiply(rows, rows[pivot], next);
            }
            else
            {
                gram[pivot][..pivot].CopyTo(next);
                gram.RowRange(pivot, gram.Rows - pivot).CopyColumn(pivot, next[pivot..]);
            }

            // Earlier panels are already out of the Gram matrix; this one is taken out of the pivot's row alone.
            Matrix<double> open = factor.RowRange(panel, k - panel);
            open.CopyColumn(pivot, above);
            RowProducts<double>.AddTransposed(open, -1, above, next);
            Vectors<double>.Scale(1 / Math.Sqrt(remaining[pivot]), next);
            for (int i = 0; i < remaining.Length; i++)
            {
                remaining[i] -= next[i] * next[i];
            }

            foreach (int taken in pivots)
            {
                next[taken] = 0;
            }

            remaining[pivot] = double.NegativeInfinity;
            pivots.Add(pivot);
            if (gram.Rows > 0 && k + 1 - panel == PanelRows)
            {
                Product<double>.AddLower(-1, Factor<double>.Transposed(factor.RowRange(panel, PanelRows)), gram, workers);
                panel = k + 1;
            }
        }

        return new Cholesky(factor.RowRange(0, pivots.Count), [.. pivots]);
    }

    [MethodImpl(Jit.Hot)]
    private static int Largest(double[] values)
    {
        int best = 0;
        for (int i = 1; i < values.Length; i++)
        {
            if (values[i] > values[best])
            {
                best = i;
            }
        }

        return best;
    }
}
