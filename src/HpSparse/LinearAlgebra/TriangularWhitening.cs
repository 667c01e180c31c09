using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>
/// By a Cholesky factor. Where rows depend on one another, b is the least-squares choice, so inconsistent repeats
/// are averaged.
/// </summary>
internal sealed class TriangularWhitening<T> : Whitening<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int[] _pivots;
    private readonly double[] _rowScales;
    private readonly PackedLower<T> _lower;
    private readonly DependentRows<T>? _dependent;

    public TriangularWhitening(Cholesky triangle, double[] rowScales, WorkerPool? workers)
    {
        _pivots = triangle.Pivots;
        _rowScales = rowScales;
        Matrix<double> lower = triangle.Lower();
        _lower = PackedLower<T>.Of(lower);
        int[] others = [.. Enumerable.Range(0, _rowScales.Length).Where(row => _rowScales[row] > 0).Except(_pivots)];
        _dependent = others.Length == 0 ? null : new DependentRows<T>(triangle, rowScales, lower, others, workers);
    }

    /// <summary>For rows that are all independent, in their own order.</summary>
    public TriangularWhitening(PackedLower<T> lower, double[] rowScales)
    {
        _pivots = [.. Enumerable.Range(0, lower.Size)];
        _rowScales = rowScales;
        _lower = lower;
    }

    public override int ScratchLength => Buffer<T>.PadToLine(_rowScales.Length) + (_dependent?.ScratchLength(_rowScales.Length) ?? 0);

    [MethodImpl(Jit.Hot)]
    public override int Whiten(ReadOnlySpan<T> y, Span<T> b, Span<T> scratch)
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

    [MethodImpl(Jit.Hot)]
    public override void Colour(Span<T> b, Span<T> y, Span<T> scratch)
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
