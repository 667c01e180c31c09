using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Tones;

/// <summary>One problem's samples as doubles, scaled by a power of two to about unit size, and less their means if real.</summary>
internal sealed class Snapshots(TonePlan plan)
{
    /// <summary>Normal equations keep half the digits of a double, so they may leave this share of the signal.</summary>
    private const double Resolution = 1e-8;

    private readonly double[] _means = new double[plan.Snapshots];

    /// <summary>A snapshot in each row.</summary>
    public Matrix<double> Values { get; } = new(plan.Snapshots, plan.Length);

    public ReadOnlySpan<double> Means => _means;

    /// <summary>The caller's samples are 2ᵉ times these.</summary>
    public int Exponent { get; private set; }

    public double Energy { get; private set; }

    /// <summary>The misfit that rounding alone may leave. Rounding repeats with the signal, so it would pass for tones.</summary>
    public double Floor { get; private set; }

    public void Load<T>(ReadOnlySpan<T> y)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Exponent = Scaling<T>.Exponent(y);
        Energy = 0;
        double uncentred = 0;
        for (int snapshot = 0; snapshot < Values.Rows; snapshot++)
        {
            Span<double> values = Values[snapshot];
            Scaling<T>.Convert(y.Slice(snapshot * values.Length, values.Length), values);
            Scaling<double>.Shift(values, -Exponent, values);
            uncentred += Vectors<double>.Energy(values);
            _means[snapshot] = plan.Levels > 0 ? Centre(values) : 0;
            Energy += Vectors<double>.Energy(values);
        }

        Floor = (Real<T>.Epsilon * Real<T>.Epsilon * uncentred) + (Resolution * Resolution * Energy);
    }

    /// <summary>The first sample goes out before the rest are summed, so that a constant leaves exact zeros.</summary>
    private static double Centre(Span<double> values)
    {
        double first = values[0], sum = 0;
        foreach (double value in values)
        {
            sum += value - first;
        }

        double mean = first + (sum / values.Length);
        TensorPrimitives.Subtract(values, mean, values);
        return mean;
    }
}
