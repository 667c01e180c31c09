using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Engine;

/// <summary>
/// One problem's y as a method sees it: scaled by a power of two to about unit size, and centred if an intercept is fitted.
/// </summary>
internal sealed class Measurements<T>(Shape<T> shape)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _values = new(shape.Rows);
    private readonly Buffer<T> _uncentred = new(shape.ColumnMeans is null ? 0 : shape.Rows + 1);
    private double _mean;

    public int Length => _values.Length;

    public ReadOnlySpan<T> Span => _values.Span;

    public ReadOnlySpan<T> Padded => _values.Padded;

    /// <summary>The caller's y is 2ᵉ times these values.</summary>
    public int Exponent { get; private set; }

    /// <summary>‖y‖² before centring over ‖y‖² after it. The rounding of a large offset stays in y when the offset has gone.</summary>
    public double Cancellation { get; private set; } = 1;

    /// <summary>Takes finite measurements, and tells whether anything is left of them for a signal to explain.</summary>
    public bool Load(ReadOnlySpan<T> y)
    {
        Exponent = shape.ColumnMeans is null ? Scaling<T>.Normalize(y, _values.Span) : Centre(y);
        return Vectors<T>.MaxAbs(Padded) > T.Zero;
    }

    /// <summary>Scales the values by a further 2⁻ᵉ.</summary>
    public void Shrink(int exponent)
    {
        Scaling<T>.Shift(Span, -exponent, _values.Span);
        Exponent += exponent;
    }

    /// <summary>The c of y = As + c in the caller's units, given s in the method's; null unless an intercept is fitted.</summary>
    public double? Intercept(ReadOnlySpan<T> s) =>
        shape.ColumnMeans is { } means ? _mean - Math.ScaleB(Real<T>.ToDouble(Vectors<T>.Dot(s, means)), Exponent) : null;

    private int Centre(ReadOnlySpan<T> y)
    {
        Span<T> all = _uncentred.Span;
        int exponent = Scaling<T>.Normalize(y, all);
        double energy = Vectors<T>.Energy(all);
        _mean = Math.ScaleB(CentredOperator<T>.Sum(all) / all.Length, exponent);
        Span<T> contrasts = CentredOperator<T>.Contrast(all);
        Cancellation = Math.Max(1, energy / Vectors<T>.Energy(contrasts));
        return exponent + Scaling<T>.Normalize(contrasts, _values.Span);
    }
}
