using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>
/// The left factor of A = L·Q, which turns As = y into Qs = b. Where rows depend on one another, b is the
/// least-squares choice, so inconsistent repeats are averaged.
/// </summary>
internal sealed class Whitening<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int[] _pivots;
    private readonly double[] _rowScales;
    private readonly PackedLower<T> _lower;
    private readonly DependentRows<T>? _dependent;

    public Whitening(RowBasis basis, WorkerPool? workers)
    {
        _pivots = basis.Triangle.Pivots;
        _rowScales = basis.RowScales;
        Matrix<double> lower = basis.Triangle.Lower();
        _lower = new PackedLower<T>(lower);
        int[] others = [.. Enumerable.Range(0, _rowScales.Length).Where(row => _rowScales[row] > 0).Except(_pivots)];
        _dependent = others.Length == 0 ? null : new DependentRows<T>(basis, lower, others, workers);
    }

    public int ScratchLength => Buffer<T>.PadToLine(_rowScales.Length) + (_dependent?.ScratchLength(_rowScales.Length) ?? 0);

    /// <summary>Writes b·2⁻ᵉ, of about unit size, and returns e.</summary>
    [MethodImpl(Jit.Hot)]
    public int Whiten(ReadOnlySpan<T> y, Span<T> b, Span<T> scratch)
    {
        double peak = 0;
        for (int row = 0; row < y.Length; row++)
        {
            peak = Math.Max(peak, Math.Abs(Real<T>.ToDouble(y[row]) * _rowScales[row]));
        }

        int exponent = Scaling<double>.Exponent(peak);
        double unit = Math.ScaleB(1, -exponent);
        Span<T> scaled = scratch[..y.Length];
        for (int row = 0; row < y.Length; row++)
        {
            scaled[row] = Real<T>.From(Real<T>.ToDouble(y[row]) * _rowScales[row] * unit);
        }

        for (int k = 0; k < _pivots.Length; k++)
        {
            b[k] = scaled[_pivots[k]];
        }

        _dependent?.Reconcile(scaled, b, scratch[Buffer<T>.PadToLine(y.Length)..]);
        _lower.Solve(b);
        return exponent + Scaling<T>.Normalize(b, b);
    }

    /// <summary>y = L·b, overwriting b.</summary>
    [MethodImpl(Jit.Hot)]
    public void Colour(Span<T> b, Span<T> y)
    {
        y.Clear();
        _lower.Multiply(b);
        _dependent?.Predict(b, y);
        for (int k = 0; k < _pivots.Length; k++)
        {
            y[_pivots[k]] = b[k];
        }

        for (int row = 0; row < y.Length; row++)
        {
            y[row] = _rowScales[row] == 0 ? T.Zero : Real<T>.From(Real<T>.ToDouble(y[row]) / _rowScales[row]);
        }
    }
}
