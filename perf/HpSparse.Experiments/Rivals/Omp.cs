using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;

namespace HpSparse.Experiments;

/// <summary>
/// Orthogonal matching pursuit in its textbook form: take the column at the smallest angle to the residual, and make the
/// residual orthogonal to every column taken. It is told the noise level, and not the sparsity.
/// </summary>
internal sealed class Omp(DenseMatrix<double> a)
{
    private const double RoundingEnergy = 1e-20;

    private readonly Columns _columns = new(a);
    private readonly double[] _lengths = Matrices.ColumnNorms(a.ToMatrix());
    private readonly Matrix<double> _basis = new(a.Rows, a.Rows);
    private readonly double[] _correlations = new double[a.Columns];
    private readonly double[] _overlaps = new double[a.Rows];

    /// <summary>Takes columns until ‖y − As‖² is at most Mσ².</summary>
    /// <returns>The number of columns taken.</returns>
    public int Solve(double[] y, double noise, double[] s)
    {
        double goal = Math.Max(y.Length * noise * noise, RoundingEnergy * Vectors.Energy(y));
        double[] residual = [.. y];
        var support = new List<int>();
        while (support.Count < y.Length && Vectors.Energy(residual) > goal)
        {
            _columns.Correlate(residual, _correlations);
            TensorPrimitives.Divide<double>(_correlations, _lengths, _correlations);
            int best = TensorPrimitives.IndexOfMaxMagnitude<double>(_correlations);
            ReadOnlySpan<double> direction = Orthonormalize(best, support.Count);
            Vectors.Axpy(-Vectors.Dot(direction, residual), direction, residual);
            support.Add(best);
        }

        _columns.Fit([.. support], y).CopyTo(s, 0);
        return support.Count;
    }

    /// <summary>Extends the orthonormal basis of the columns taken so far by one more.</summary>
    private Span<double> Orthonormalize(int column, int taken)
    {
        Matrix<double> earlier = _basis.RowRange(0, taken);
        Span<double> direction = _basis[taken];
        _columns[column].CopyTo(direction);
        RowProducts<double>.Multiply(earlier, direction, _overlaps);
        RowProducts<double>.AddTransposed(earlier, -1, _overlaps, direction);
        Vectors.Scale(1 / Math.Sqrt(Vectors.Energy(direction)), direction);
        return direction;
    }
}
