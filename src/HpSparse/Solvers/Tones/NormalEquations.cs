using HpSparse.Kernels;
using HpSparse.LinearAlgebra;
using HpSparse.Memory;

namespace HpSparse.Solvers.Tones;

/// <summary>Solves small systems Gx = b, through the R with RᵀR = G⁻¹.</summary>
internal sealed class NormalEquations(int capacity)
{
    /// <summary>A pivot below this share of its diagonal entry is rounding.</summary>
    private const double SmallestPivot = 1e-14;

    private readonly InverseFactor<double> _factor = new(capacity);
    private readonly Matrix<double> _lists = new Matrix<double>(2, capacity).Padded;

    /// <summary>R.</summary>
    public Matrix<double> Root => _factor.Rows.Block(0, _factor.Count, 0, _factor.Count);

    /// <summary>gram += rows·rowsᵀ, on and below the diagonal.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddGram(in Matrix<double> rows, in Matrix<double> gram)
    {
        for (int row = 0; row < rows.Rows; row++)
        {
            // Products come cheapest in fours, and what lands above the diagonal is never read.
            RowProducts<double>.AddProduct(rows.RowRange(0, Math.Min(rows.Rows, (row + 4) & -4)), rows[row], gram[row]);
        }
    }

    /// <summary>Takes the lower triangle of G, with each diagonal entry g raised by ridge + damping·g.</summary>
    [MethodImpl(Jit.Hot)]
    public void Factorize(in Matrix<double> gram, double ridge, double damping = 0)
    {
        _factor.Count = 0;
        for (int row = 0; row < gram.Rows; row++)
        {
            double diagonal = ((1 + damping) * Math.Max(0, gram[row, row])) + ridge;
            Span<double> coordinates = Whiten(gram[row][..row], _lists[0]);

            // A negative pivot shows how large the rounding has grown. A smaller one in its place would let that feed on itself.
            double pivot = Math.Max(Math.Abs(diagonal - Vectors<double>.Energy(coordinates)), SmallestPivot * diagonal);
            _factor.Append(row, coordinates, 1 / Math.Sqrt(pivot));
        }
    }

    /// <summary>Writes Rb, whose energy is bᵀG⁻¹b.</summary>
    [MethodImpl(Jit.Hot)]
    public Span<double> Whiten(ReadOnlySpan<double> b, Span<double> coordinates)
    {
        Span<double> padded = _lists[1][..Buffer<double>.PadToLine(b.Length)];
        padded.Clear();
        b.CopyTo(padded);
        RowProducts<double>.Multiply(_factor.Rows, padded, coordinates);
        return coordinates[..b.Length];
    }

    /// <summary>Replaces b with G⁻¹b.</summary>
    [MethodImpl(Jit.Hot)]
    public void Solve(Span<double> b) => _factor.ToWeights(Whiten(b, _lists[0]), _lists[1]).CopyTo(b);

    /// <summary>The diagonal of G⁻¹, until the next call.</summary>
    public ReadOnlySpan<double> Variances() => _factor.Variances(_lists[0]);
}
