using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>What a <see cref="Cholesky"/> factorisation has left of a Gram matrix. It is brought up to date a panel at a time.</summary>
internal abstract class SchurComplement(double[] diagonal)
{
    protected const int PanelRows = 48;

    /// <summary>The factorisation keeps this up to date at every step.</summary>
    public double[] Diagonal { get; } = diagonal;

    /// <summary>How many rows of the factor have been taken out of the rest.</summary>
    public int Eliminated { get; protected set; }

    /// <summary>Chooses a pivot above the floor, which there must be, and copies its row.</summary>
    public abstract int CopyPivotRow(Matrix<double> factor, double floor, Span<double> row);
}

/// <summary>Of a matrix whose lower triangle is at hand, and is overwritten.</summary>
internal sealed class StoredGram(Matrix<double> gram, WorkerPool? workers)
    : SchurComplement([.. Enumerable.Range(0, gram.Rows).Select(row => gram[row, row])])
{
    public override int CopyPivotRow(Matrix<double> factor, double floor, Span<double> row)
    {
        if (factor.Rows - Eliminated == PanelRows)
        {
            Product<double>.AddLower(-1, Factor<double>.Transposed(factor.RowRange(Eliminated, PanelRows)), gram, workers);
            Eliminated = factor.Rows;
        }

        int pivot = Diagonal.AsSpan().IndexOf(TensorPrimitives.Max<double>(Diagonal));
        gram[pivot][..pivot].CopyTo(row);
        gram.RowRange(pivot, gram.Rows - pivot).CopyColumn(pivot, row[pivot..]);
        return pivot;
    }
}

/// <summary>
/// Of a tall matrix, which has few pivots. Only the rows of the likeliest ones are formed, by one pass over the matrix, and they
/// serve for as long as one of them is nearly the best.
/// </summary>
internal sealed class ShortlistedGram(Matrix<double> rows, WorkerPool? workers)
    : SchurComplement([.. Enumerable.Range(0, rows.Rows).Select(row => Vectors<double>.Energy(rows[row]))])
{
    /// <summary>A squared pivot this near the largest keeps the factor's entries below twice their pivots.</summary>
    private const double NearlyBest = 0.25;

    private readonly Matrix<double> _formed = new(Math.Min(PanelRows, rows.Columns), rows.Rows);
    private int[] _shortlist = [];

    public override int CopyPivotRow(Matrix<double> factor, double floor, Span<double> row)
    {
        double least = Math.Max(floor, NearlyBest * TensorPrimitives.Max<double>(Diagonal));
        if (!_shortlist.Any(candidate => Diagonal[candidate] > least))
        {
            Form(factor);
        }

        int pivot = _shortlist.MaxBy(candidate => Diagonal[candidate]);
        _formed[Array.IndexOf(_shortlist, pivot)].CopyTo(row);
        return pivot;
    }

    private void Form(Matrix<double> factor)
    {
        _shortlist = Ranking<double>.Largest([.. Diagonal.Select(left => Math.Max(0, left))], new int[_formed.Rows]).ToArray();
        var chosen = new Matrix<double>(_shortlist.Length, rows.Columns);
        for (int i = 0; i < _shortlist.Length; i++)
        {
            rows[_shortlist[i]].CopyTo(chosen[i]);
        }

        Matrix<double> formed = _formed.RowRange(0, _shortlist.Length);
        formed.Clear();
        Product<double>.Add(1, chosen, Factor<double>.Transposed(rows), formed, workers);
        Product<double>.Add(-1, factor.Transpose(_shortlist), factor, formed, workers);
        Eliminated = factor.Rows;
    }
}
