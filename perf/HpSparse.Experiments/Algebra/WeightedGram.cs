using HpSparse.LinearAlgebra;
using HpSparse.Memory;

namespace HpSparse.Experiments;

/// <summary>The M×M system of an interior-point or a reweighting step, where such methods spend nearly all their time.</summary>
internal sealed class WeightedGram(DenseMatrix<double> a)
{
    /// <summary>A slice of this many columns stays in cache between being scaled and being multiplied.</summary>
    private const int SliceColumns = 128;

    private readonly Matrix<double> _entries = a.ToMatrix();
    private readonly Matrix<double> _slice = new(a.Rows, SliceColumns);
    private readonly Matrix<double> _gram = new(a.Rows, a.Rows);
    private readonly double[] _roots = new double[a.Columns];

    /// <summary>Factorises A·diag(weights)·Aᵀ + ridge·I.</summary>
    public Cholesky Factorize(ReadOnlySpan<double> weights, double ridge = 0)
    {
        TensorPrimitives.Sqrt(weights, _roots);
        _gram.Clear();
        for (int start = 0; start < a.Columns; start += SliceColumns)
        {
            Matrix<double> slice = _slice.Block(0, a.Rows, 0, Math.Min(SliceColumns, a.Columns - start));
            for (int row = 0; row < a.Rows; row++)
            {
                Vectors.Multiply(_entries[row].Slice(start, slice.Columns), _roots.AsSpan(start), slice[row]);
            }

            Product<double>.AddLower(1, slice, _gram);
        }

        for (int row = 0; row < a.Rows; row++)
        {
            _gram[row, row] += ridge;
        }

        return Cholesky.OfGram(_gram, floor: 1e-15 * _gram[0, 0], workers: null);
    }

    /// <summary>s = WAᵀ·multipliers. With (AWAᵀ)⁻¹y for those, it is the solution of As = y with the least Σ sᵢ²/wᵢ.</summary>
    public void Expand(ReadOnlySpan<double> weights, ReadOnlySpan<double> multipliers, Span<double> s)
    {
        a.ApplyAdjoint(multipliers, s);
        Vectors.Multiply(s, weights, s);
    }
}
