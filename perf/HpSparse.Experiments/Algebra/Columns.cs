using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;

namespace HpSparse.Experiments;

/// <summary>A, stored column by column, so that a product with a sparse vector reads only the columns that it needs.</summary>
internal sealed class Columns(DenseMatrix<double> a)
{
    private readonly Matrix<double> _columns = a.ToMatrix().Transpose();

    /// <summary>N.</summary>
    public int Count => _columns.Rows;

    /// <summary>M.</summary>
    public int Length => _columns.Columns;

    public ReadOnlySpan<double> this[int column] => _columns[column];

    /// <summary>The positions of the entries that are not zero.</summary>
    public static int[] Support(double[] s) => [.. Enumerable.Range(0, s.Length).Where(column => s[column] != 0)];

    /// <summary>y = As.</summary>
    public void Combine(ReadOnlySpan<double> s, Span<double> y)
    {
        y.Clear();
        for (int column = 0; column < s.Length; column++)
        {
            if (s[column] != 0)
            {
                Vectors.Axpy(s[column], _columns[column], y);
            }
        }
    }

    /// <summary>correlations = Aᵀr.</summary>
    public void Correlate(ReadOnlySpan<double> r, Span<double> correlations) => RowProducts<double>.Multiply(_columns, r, correlations);

    /// <summary>
    /// The s that is zero outside <paramref name="support"/> and minimises ½‖y − As‖² + slopeᵀs. No slope gives least squares.
    /// </summary>
    public double[] Fit(int[] support, ReadOnlySpan<double> y, ReadOnlySpan<double> slope = default)
    {
        var chosen = new Matrix<double>(support.Length, Length);
        var weights = new double[support.Length];
        for (int i = 0; i < support.Length; i++)
        {
            _columns[support[i]].CopyTo(chosen[i]);
            weights[i] = Vectors.Dot(chosen[i], y) - (slope.IsEmpty ? 0 : slope[support[i]]);
        }

        Cholesky.OfRows(chosen, floor: 1e-12, Length, workers: null).Solve(weights);
        var s = new double[Count];
        for (int i = 0; i < support.Length; i++)
        {
            s[support[i]] = weights[i];
        }

        return s;
    }
}
