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
    private readonly Buffer<T> _uncentred = new(shape.ColumnMeans is null ? 0 : shape.Rows + (shape.Signals * shape.MeasurementParts));
    private readonly double[] _means = new double[shape.MeasurementParts];

    public int Length => _values.Length;

    public ReadOnlySpan<T> Span => _values.Span;

    public ReadOnlySpan<T> Padded => _values.Padded;

    /// <summary>The caller's y is 2ᵉ times these values.</summary>
    public int Exponent { get; private set; }

    /// <summary>‖y‖² before centring over ‖y‖² after it. The rounding of a large offset stays in y when the offset has gone.</summary>
    public double Cancellation { get; set; } = 1;

    /// <summary>The constant signal that was taken out, in the units of these values.</summary>
    public double Offset { get; private set; }

    /// <summary>‖y‖ before that.</summary>
    public double Norm { get; private set; }

    /// <summary>Takes finite measurements, and tells whether anything is left of them for a signal to explain.</summary>
    public bool Load(ReadOnlySpan<T> y)
    {
        Cancellation = 1;
        Exponent = shape.ColumnMeans is null ? Scaling<T>.Normalize(y, _values.Span) : Centre(y);
        Norm = Scaling<T>.Norm(Padded);
        Offset = shape.Baseline?.Remove(_values.Span) ?? 0;
        if (Offset != 0)
        {
            Cancellation *= Norm * Norm / Vectors<T>.Energy(Padded);
            Shrink(Scaling<T>.Exponent(Span));
        }

        return Vectors<T>.MaxAbs(Padded) > T.Zero;
    }

    /// <summary>Scales the values by a further 2⁻ᵉ.</summary>
    public void Shrink(int exponent)
    {
        Scaling<T>.Shift(Span, -exponent, _values.Span);
        Exponent += exponent;
        Norm = Math.ScaleB(Norm, -exponent);
        Offset = Math.ScaleB(Offset, -exponent);
    }

    /// <summary>
    /// One part of the c of y = As + c in the caller's units, given s in the method's; null if there is none. Of joint signals, which
    /// each have their own, it is the mean.
    /// </summary>
    public double? Intercept(ReadOnlySpan<T> s, int part)
    {
        if (part >= shape.MeasurementParts || shape.ColumnMeans?[part] is not { } means)
        {
            return null;
        }

        double explained = 0;
        for (int start = 0; start < s.Length; start += means.Length)
        {
            explained += Real<T>.ToDouble(Vectors<T>.Dot(means, s[start..])) / shape.Signals;
        }

        explained += Offset == 0 ? 0 : Offset * Real<T>.ToDouble(Vectors<T>.Dot(means, shape.Baseline!.Signal));
        return _means[part] - Math.ScaleB(explained, Exponent);
    }

    private int Centre(ReadOnlySpan<T> y)
    {
        Span<T> all = _uncentred.Span;
        int exponent = Scaling<T>.Normalize(y, all), parts = shape.MeasurementParts, length = all.Length / shape.Signals;
        double energy = Vectors<T>.Energy(all);
        for (int part = 0; part < parts; part++)
        {
            _means[part] = Math.ScaleB(CentredOperator<T>.Sum(all, part, parts) * parts / all.Length, exponent);
        }

        for (int signal = 0; signal < shape.Signals; signal++)
        {
            CentredOperator<T>.Contrast(all.Slice(signal * length, length), parts).CopyTo(_values.Span[(signal * (length - parts))..]);
        }

        Cancellation = Math.Max(1, energy / Vectors<T>.Energy(Span));
        return exponent + Scaling<T>.Normalize(Span, _values.Span);
    }
}
