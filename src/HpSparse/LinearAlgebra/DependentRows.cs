using System.Runtime.InteropServices;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>
/// The rows that are combinations C of the independent ones. With t the independent rows' measurements, u these rows',
/// and W₁ and W₂ the rows' true lengths, least squares moves t by Δ: (W₁² + CᵀW₂²C)·Δ = CᵀW₂²·(u − Ct).
/// Solving for the correction leaves consistent data untouched, however ill-conditioned that system is.
/// </summary>
internal sealed class DependentRows<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int[] _rows;
    private readonly Matrix<T> _combinations;
    private readonly double[] _weights;
    private readonly double[] _balance;
    private readonly int[] _order;
    private readonly PackedLower<T> _normal;

    public DependentRows(Cholesky triangle, double[] rowScales, Matrix<double> lower, int[] rows, WorkerPool? workers)
    {
        int rank = lower.Rows;
        double longest = 1 / rowScales.Where(scale => scale > 0).Min();
        double Length(int row) => Math.Max(1 / (rowScales[row] * longest), Real<double>.Negligible);

        _rows = rows;
        _weights = [.. rows.Select(row => Length(row) * Length(row))];
        Matrix<double> combinations = Express(triangle.Factor.Transpose(rows), lower);
        _combinations = Matrices.Convert<double, T>(combinations, copy: true);

        var normal = new Matrix<double>(rank, rank);
        for (int i = 0; i < rows.Length; i++)
        {
            Vectors<double>.Scale(Length(rows[i]), combinations[i]);
        }

        Product<double>.AddLower(1, Factor<double>.Transposed(combinations), normal, workers);
        _balance = new double[rank];
        for (int k = 0; k < rank; k++)
        {
            normal[k, k] += Math.Pow(Length(triangle.Pivots[k]), 2);
            _balance[k] = 1 / Math.Sqrt(normal[k, k]);
            Vectors<double>.Scale(_balance[k], normal[k]);
            Vectors<double>.Multiply(normal[k], _balance, normal[k]);
        }

        var cholesky = Cholesky.OfGram(normal, RowBasis.Dependent<T>(), workers);
        _order = cholesky.Pivots;
        _normal = PackedLower<T>.Of(cholesky.Lower());
    }

    /// <summary>Room for the M measurements, and for two vectors of doubles as long as t.</summary>
    public int ScratchLength(int measurements) => Buffer<T>.PadToLine(measurements) + (4 * _balance.Length);

    /// <summary>t += Δ, given all the measurements in <paramref name="scaled"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Reconcile(ReadOnlySpan<T> scaled, Span<T> t, Span<T> scratch)
    {
        Span<T> change = scratch[.._order.Length], gaps = scratch.Slice(t.Length, _rows.Length);
        Span<double> sums = MemoryMarshal.Cast<T, double>(scratch[Buffer<T>.PadToLine(scaled.Length)..]);
        Span<double> pulls = sums[..t.Length], row = sums.Slice(t.Length, t.Length);
        RowProducts<T>.Multiply(_combinations, t, gaps);
        pulls.Clear();
        for (int i = 0; i < gaps.Length; i++)
        {
            // In double, because the weights of short rows lie below the range of float.
            Scaling<T>.Convert(_combinations[i], row);
            Vectors<double>.Axpy(_weights[i] * Real<T>.ToDouble(scaled[_rows[i]] - gaps[i]), row, pulls);
        }

        for (int k = 0; k < change.Length; k++)
        {
            change[k] = Real<T>.From(pulls[_order[k]] * _balance[_order[k]]);
        }

        _normal.Solve(change);
        _normal.SolveTransposed(change);
        for (int k = 0; k < change.Length; k++)
        {
            t[_order[k]] += Real<T>.From(Real<T>.ToDouble(change[k]) * _balance[_order[k]]);
        }
    }

    /// <summary>Writes Ct at these rows' places in <paramref name="scaled"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Predict(ReadOnlySpan<T> t, Span<T> scaled)
    {
        for (int i = 0; i < _rows.Length; i++)
        {
            scaled[_rows[i]] = Vectors<T>.Dot(_combinations[i], t);
        }
    }

    /// <summary>C = L₂·L⁻¹, in place. Rounding is cleared, or it would tie a long row to a short one that it does not depend on.</summary>
    private static Matrix<double> Express(Matrix<double> rows, Matrix<double> lower)
    {
        var triangle = PackedLower<double>.Of(lower);
        for (int i = 0; i < rows.Rows; i++)
        {
            triangle.SolveTransposed(rows[i]);
            Vectors<double>.Flush(rows[i], Real<T>.Epsilon + (256 * Real<double>.Epsilon));
        }

        return rows;
    }
}
