using System.Numerics;
using System.Numerics.Tensors;

namespace HpSparse.Formats;

/// <summary>Moves numbers between the files' double precision and the solver's. In double precision nothing is copied.</summary>
internal static class Precisions
{
    /// <summary>Below this, a float's neighbours of one rounding error are subnormal and digits start to go.</summary>
    private const double SmallestPeak = 1e-31;

    public static T[] Narrow<T>(double[] values, string advice = "Use --precision double.")
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (values is T[] same)
        {
            return same;
        }

        double peak = values.Length == 0 ? 0 : Math.Abs(TensorPrimitives.MaxMagnitude<double>(values));

        // An infinite deviation is one in either precision.
        peak = double.IsInfinity(peak) ? values.Max(value => double.IsFinite(value) ? Math.Abs(value) : 0) : peak;
        if (peak is > float.MaxValue or (> 0 and < SmallestPeak))
        {
            throw new InputException($"its largest entry, {peak:G3}, is out of range for single precision. {advice}");
        }

        return Convert<double, T>(values, sizeof(float));
    }

    public static double[] Widen<T>(T[] values)
        where T : unmanaged, IFloatingPointIeee754<T> => values as double[] ?? Convert<T, double>(values, sizeof(double));

    private static TTo[] Convert<TFrom, TTo>(TFrom[] values, int bytesPerEntry)
        where TFrom : INumberBase<TFrom>
        where TTo : INumberBase<TTo>
    {
        Limits.CheckEntries(values.Length, bytesPerEntry, "changing the precision");
        var converted = new TTo[values.Length];
        TensorPrimitives.ConvertTruncating<TFrom, TTo>(values, converted);
        return converted;
    }
}
