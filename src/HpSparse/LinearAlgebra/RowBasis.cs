using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>
/// The factorisation D·A = Fᵀ·Q in double precision. D scales each row to about unit length, Q has orthonormal rows,
/// and repeated, dependent and zero rows add nothing to it.
/// </summary>
/// <param name="Q">One row for each independent row of A.</param>
/// <param name="Triangle">F, and the independent rows.</param>
/// <param name="RowScales">D, in powers of two; 0 for a zero row.</param>
internal sealed record RowBasis(Matrix<double> Q, Cholesky Triangle, double[] RowScales)
{
    /// <summary>AAᵀ squares the condition number, so one factorisation is trusted down to this squared pivot and no further.</summary>
    private const double GramFloor = 1e-10;

    /// <summary>Up to this ratio of lengths, any choice of independent rows serves.</summary>
    private const double UnevenLengths = 256;

    /// <summary>A unit row this close to the span of the others depends on them, at the precision of <typeparamref name="T"/>.</summary>
    public static double Dependent<T>()
        where T : unmanaged, IFloatingPointIeee754<T> => Math.Pow(Real<T>.Epsilon, 0.8);

    /// <summary>Factorises A·diag(<paramref name="columnScales"/>).</summary>
    public static RowBasis Of<T>(Matrix<T> a, double[]? columnScales, WorkerPool? workers)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var scales = new double[a.Rows];
        var rows = new Matrix<double>(a.Rows, a.Columns);
        Load(a, columnScales, rows, scales);
        var first = Cholesky.OfRows(rows, GramFloor, a.Columns, workers);
        Matrix<double> q = Orthonormalize(rows, first, workers);

        // Q is orthonormal to within double's rounding over the smallest squared pivot.
        double[] used = [.. scales.Where(scale => scale > 0)];
        bool complete = first.Rank == Math.Min(a.Columns, used.Length);

        // Where there is a choice of rows, short ones make a bad basis for least squares: their noise is magnified, and must then cancel.
        bool longFirst = first.Rank < used.Length && used.Max() > UnevenLengths * used.Min();
        if (first.Rank == 0
            || (complete && !longFirst && Real<double>.Epsilon / Math.Pow(first.Pivot(first.Rank - 1), 2) < 64 * Real<T>.Epsilon))
        {
            return new RowBasis(q, first, scales);
        }

        List<int> pivots = [];
        if (!longFirst)
        {
            Admit(rows, 0, first.Pivots, pivots, workers);
        }

        while (pivots.Count < Math.Min(a.Rows, a.Columns) && Extend(a, columnScales, rows, pivots, longFirst ? scales : null, workers))
        {
        }

        q = rows.RowRange(0, pivots.Count);
        var original = new Matrix<double>(a.Rows, a.Columns);
        Load(a, columnScales, original, scales);
        Matrix<double> factor = Product<double>.Of(q, Factor<double>.Transposed(original), workers);
        return new RowBasis(q, new Cholesky(factor, [.. pivots]), scales);
    }

    /// <summary>As <see cref="ClearRank{T}()"/> of a matrix with unit columns, by one factorisation that forms no Q.</summary>
    public static int ClearRank<T>(Matrix<T> a, WorkerPool? workers)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var rows = new Matrix<double>(a.Rows, a.Columns);
        double[] norms = Matrices.ColumnNorms(a);
        double floor = 4 * Real<T>.Epsilon * norms.Max();
        Load(a, Array.ConvertAll(norms, norm => norm > floor ? 1 / norm : 0), rows, new double[a.Rows]);
        return Cholesky.OfRows(rows, Math.Max(1e-3 * GramFloor, Math.Pow(100 * Dependent<T>(), 2)), a.Columns, workers).Rank;
    }

    /// <summary>The number of rows that are independent by far more than rounding at the precision of <typeparamref name="T"/>.</summary>
    public int ClearRank<T>()
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Enumerable.Range(0, Q.Rows).Count(k => Math.Abs(Triangle.Pivot(k)) > 100 * Dependent<T>());

    /// <summary>Q in the precision of <typeparamref name="T"/>, without the memory of the rows that dropped out.</summary>
    public Matrix<T> Rounded<T>()
        where T : unmanaged, IFloatingPointIeee754<T> => Matrices.Convert<double, T>(Q, copy: Q.Rows < RowScales.Length);

    /// <summary>Copies the rows of A·diag(columnScales), each scaled to a length from 1 to 2.</summary>
    public static void Load<T, TRow>(Matrix<T> a, TRow[]? columnScales, Matrix<TRow> rows, double[] scales)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TRow : unmanaged, IFloatingPointIeee754<TRow>
    {
        for (int i = 0; i < a.Rows; i++)
        {
            Span<TRow> row = rows[i];
            Scaling<T>.Convert(a[i], row);
            if (columnScales is not null)
            {
                Vectors<TRow>.Multiply(row, columnScales, row);
            }

            double norm = Scaling<TRow>.Norm(row);
            scales[i] = TRow.IsNormal(Real<TRow>.From(norm)) ? Math.ScaleB(1, -Math.ILogB(norm)) : 0;
            Vectors<TRow>.Scale(Real<TRow>.From(scales[i]), row);
        }
    }

    /// <summary>Moves the pivot rows to the top, in order, and replaces them with L⁻¹ times themselves.</summary>
    private static Matrix<double> Orthonormalize(Matrix<double> rows, Cholesky cholesky, WorkerPool? workers)
    {
        int[] rowAt = [.. Enumerable.Range(0, rows.Rows)], placeOf = [.. rowAt];
        var spare = new double[rows.Columns];
        for (int k = 0; k < cholesky.Rank; k++)
        {
            int place = placeOf[cholesky.Pivots[k]];
            rows[k].CopyTo(spare);
            rows[place].CopyTo(rows[k]);
            spare.CopyTo(rows[place]);
            rowAt[place] = rowAt[k];
            placeOf[rowAt[k]] = place;
        }

        Matrix<double> top = rows.RowRange(0, cholesky.Rank);
        Triangular<double>.SolveLower(cholesky.Lower(), top, workers);
        return top;
    }

    /// <summary>Orthonormalises nearly orthonormal rows a second time, in their order, against themselves and all above them.</summary>
    private static void Admit(Matrix<double> rows, int start, int[] sources, List<int> pivots, WorkerPool? workers)
    {
        Matrix<double> fresh = rows.RowRange(start, sources.Length);
        RemoveSpan(rows.RowRange(0, start), fresh, workers);

        // The Cholesky factor of I + E is I + lower(E) to first order, so each round squares the error.
        double error = 1;
        for (int round = 0; round < 4 && error > 1e-9; round++)
        {
            Matrix<double> lower = Product<double>.Gram(fresh, workers);
            error = 0;
            for (int k = 0; k < lower.Rows; k++)
            {
                lower[k, k] = Math.Sqrt(lower[k, k]);
                error = Math.Max(error, Vectors<double>.MaxAbs(lower[k][..k]));
            }

            Triangular<double>.SolveLower(lower, fresh, workers);
        }

        pivots.AddRange(sources);
    }

    /// <summary>Looks at what the basis leaves of the other rows, magnified, and adds any that is more than rounding.</summary>
    /// <remarks>Given the rows' scales, it chooses among them by their true lengths.</remarks>
    private static bool Extend<T>(
        Matrix<T> a, double[]? columnScales, Matrix<double> rows, List<int> pivots, double[]? rowScales, WorkerPool? workers)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int rank = pivots.Count;
        int[] others = [.. Enumerable.Range(0, a.Rows).Except(pivots)];
        Matrix<double> rest = rows.RowRange(rank, others.Length);
        var scale = new double[1];
        for (int i = 0; i < others.Length; i++)
        {
            Load(a.RowRange(others[i], 1), columnScales, rest.RowRange(i, 1), scale);
        }

        RemoveSpan(rows.RowRange(0, rank), rest, workers);
        RemoveSpan(rows.RowRange(0, rank), rest, workers);
        if (rowScales is not null)
        {
            RestoreLengths<T>(rest, Array.ConvertAll(others, row => rowScales[row]));
        }

        double largest = Enumerable.Range(0, rest.Rows).Max(i => Vectors<double>.Energy(rest[i]));
        double floor = Math.Max(GramFloor * largest, Math.Pow(Dependent<T>(), 2));
        if (largest <= floor)
        {
            return false;
        }

        var more = Cholesky.OfRows(rest, floor, a.Columns - rank, workers);
        Orthonormalize(rest, more, workers);
        Admit(rows, rank, [.. more.Pivots.Select(pivot => others[pivot])], pivots, workers);
        return more.Rank > 0;
    }

    /// <summary>
    /// Clears the remainders that are only rounding, and gives the others their lengths relative to the longest such row.
    /// </summary>
    private static void RestoreLengths<T>(Matrix<double> rest, double[] scales)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        bool[] live = [.. scales.Select((_, i) => Vectors<double>.Energy(rest[i]) > Math.Pow(Dependent<T>(), 2))];
        double least = scales.Where((_, i) => live[i]).DefaultIfEmpty().Min();
        for (int i = 0; i < rest.Rows; i++)
        {
            Vectors<double>.Scale(live[i] ? least / scales[i] : 0, rest[i]);
        }
    }

    private static void RemoveSpan(Matrix<double> q, Matrix<double> rows, WorkerPool? workers) =>
        Product<double>.Add(-1, Product<double>.Of(rows, Factor<double>.Transposed(q), workers), q, rows, workers);
}
