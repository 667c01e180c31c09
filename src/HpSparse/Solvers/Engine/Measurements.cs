using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Engine;

/// <summary>
/// One problem's y as a method sees it: scaled by a power of two to about unit size, centred if an intercept is fitted, and weighed if it
/// is damaged.
/// </summary>
internal sealed class Measurements<T>(Shape<T> shape)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _values = new(shape.Rows);
    private readonly Buffer<T> _spare = new(shape is { ColumnMeans: null, Baseline: null } ? 0 : shape.Rows + shape.Centring.Count);
    private readonly double[] _means = new double[shape.MeasurementParts];
    private Readings<T>? _readings;

    public int Length => _values.Length;

    public ReadOnlySpan<T> Span => _values.Span;

    public ReadOnlySpan<T> Padded => _values.Padded;

    /// <summary>What was done to these values for their damage, and so must be done to A.</summary>
    public RowWeights<T> Weights { get; set; }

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
        (_readings, Weights, Cancellation) = (null, default, 1);
        Exponent = shape.ColumnMeans is null ? Scaling<T>.Normalize(y, _values.Span) : Centre(y);
        Norm = Scaling<T>.Norm(Padded);
        Offset = shape.Baseline?.Remove(_values.Span, shape.Baseline.Image) ?? 0;
        if (Offset != 0)
        {
            Cancellation *= Norm * Norm / Vectors<T>.Energy(Padded);
            Shrink(Scaling<T>.Exponent(Span));
        }

        return Vectors<T>.MaxAbs(Padded) > T.Zero;
    }

    /// <summary>The same for damaged ones, by the rows that fits now use.</summary>
    public bool Load(Readings<T> readings)
    {
        (_readings, Exponent, Offset) = (readings, readings.Restore(), 0);
        double energy = readings.Energy();
        Array.Clear(_means);
        readings.Centre(readings.Values, _means);
        Scaling<double>.Shift(_means, Exponent, _means);
        Reweigh();
        if (shape.Baseline is { } baseline && (Offset = baseline.Remove(_values.Span, WeighBaseline())) != 0)
        {
            readings.Less(baseline.Image, Offset).CopyTo(readings.Values);
        }

        if (Vectors<T>.Energy(Padded) <= Math.Pow(8 * Real<T>.Epsilon, 2) * energy)
        {
            _values.Span.Clear();
            return false;
        }

        Cancellation = Math.Max(1, energy / Vectors<T>.Energy(Padded));
        Shrink(Scaling<T>.Exponent(Span));
        return true;
    }

    /// <summary>Follows a change in the rows that fits use, in the same units.</summary>
    public void Reweigh()
    {
        Weights = _readings!.WeighRows();
        Weights.OfUncentred(_readings.Narrow()).CopyTo(_values.Span);
        Norm = Scaling<T>.Norm(Padded);
        if (Offset != 0)
        {
            Span<T> whole = WeighBaseline();
            Vectors<T>.Axpby(T.One, Span, Real<T>.From(Offset), whole);
            Norm = Scaling<T>.Norm(whole);
        }
    }

    /// <summary>Weights make the best intercept depend on the answer, of which this is the image.</summary>
    public void RefitIntercept(ReadOnlySpan<T> image)
    {
        Span<double> shifts = stackalloc double[_means.Length];
        _readings!.Centre(_readings.Less(image), shifts);
        Scaling<double>.Shift(shifts, Exponent, shifts);
        Vectors<double>.Axpy(1, shifts, _means);
    }

    /// <summary>The rank that the rows in fits leave to an operator.</summary>
    public int RankLeft(int rank) => Math.Min(rank, Length - Weights.Dropped);

    /// <summary>Scales the values by a further 2⁻ᵉ.</summary>
    public void Shrink(int exponent)
    {
        _readings?.Shrink(exponent);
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

    private Span<T> WeighBaseline()
    {
        Span<T> image = _spare.Span[..Length];
        shape.Baseline!.Image.CopyTo(image);
        Weights.Apply(image);
        return image;
    }

    private int Centre(ReadOnlySpan<T> y)
    {
        Span<T> all = _spare.Span;
        Centring<T> centring = shape.Centring;
        int exponent = Scaling<T>.Normalize(y, all);
        double energy = Vectors<T>.Energy(all);
        for (int part = 0; part < centring.Parts; part++)
        {
            _means[part] = Math.ScaleB(centring.Sum(all, part) * centring.Parts / all.Length, exponent);
        }

        centring.Contrast(all).CopyTo(_values.Span);
        Cancellation = Math.Max(1, energy / Vectors<T>.Energy(Span));
        return exponent + Scaling<T>.Normalize(Span, _values.Span);
    }
}
