using HpSparse.Kernels;

namespace HpSparse.Solvers.Engine;

/// <summary>Decides by plain bounds which rows of a damaged problem fits use.</summary>
internal static class Triage<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>So many values give a median that is good enough.</summary>
    private const int Sample = 63;

    /// <summary>A Gaussian value is this many times the median size, 4.4σ, once in 100,000.</summary>
    private const double Far = 6.5;

    /// <summary>
    /// Where each measurement mixes many entries of s, good ones are about Gaussian, and those far out can start as outliers.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void MarkFarValues(Readings<T> readings)
    {
        Damage damage = readings.Damage;
        Span<double> values = readings.Values;
        CentreOnMedians(readings, values);
        for (int first = 0, length = values.Length / readings.Centring.Signals; first < values.Length; first += length)
        {
            double bound = Far * Median(damage, values, (first, 1, length), ofSizes: true);
            for (int entry = first; entry < first + length && bound > 0; entry++)
            {
                damage.IsOutlier[damage.RowOf(entry)] |= Math.Abs(values[entry]) > bound & damage.Weights[entry] > 0;
            }
        }

        KeepSomeRows(readings);
    }

    /// <summary>Takes the intercepts out of some values, in a way that outliers do not sway.</summary>
    [MethodImpl(Jit.Hot)]
    public static void CentreOnMedians(Readings<T> readings, Span<double> values)
    {
        (int parts, int length) = (readings.Centring.Parts, values.Length / readings.Centring.Signals);
        for (int constant = 0; constant < readings.Centring.Count; constant++)
        {
            int first = (constant / parts * length) + (constant % parts);
            double median = Median(readings.Damage, values, (first, parts, length / parts), ofSizes: false);
            for (int entry = first; entry <= first + length - parts; entry += parts)
            {
                values[entry] -= median;
            }
        }
    }

    /// <summary>The size that Gaussian misses like these stay below.</summary>
    public static double Bound(Damage damage, ReadOnlySpan<double> misses) =>
        Far * Median(damage, misses, (0, 1, misses.Length), ofSizes: true);

    /// <summary>Adds the rows with a larger miss to the outliers.</summary>
    [MethodImpl(Jit.Hot)]
    public static void MarkBeyond(Readings<T> readings, ReadOnlySpan<double> sizes, double bound)
    {
        Damage damage = readings.Damage;
        for (int entry = 0; entry < sizes.Length; entry++)
        {
            damage.IsOutlier[damage.RowOf(entry)] |= sizes[entry] > bound;
        }

        KeepSomeRows(readings);
    }

    /// <summary>A signal whose every row seems wild has no others to be judged by, and so has no outliers.</summary>
    public static void KeepSomeRows(Readings<T> readings)
    {
        if (!readings.HasRowsLeft)
        {
            readings.Damage.IsOutlier.Clear();
        }
    }

    /// <summary>Has fits take the clipped rows that are clearly missed at their level, and tells whether there are any.</summary>
    public static bool AdmitClipped(Damage damage, ReadOnlySpan<double> misses, double tolerance)
    {
        bool any = false;
        for (int entry = 0; entry < misses.Length && damage.HasClipped; entry++)
        {
            if (damage.Sides[entry] * misses[entry] * Math.Sqrt(damage.Weights[entry]) > tolerance)
            {
                (damage.Shares[damage.RowOf(entry)], any) = (1, true);
            }
        }

        return any;
    }

    /// <summary>
    /// Whether a fit that is exact on its rows also reaches the clipped ones. If outliers are allowed, all the rows that it misses are
    /// taken for such instead.
    /// </summary>
    public static bool Confirms(Damage damage, ReadOnlySpan<double> misses, double tolerance)
    {
        for (int entry = 0; entry < misses.Length && damage.HasClipped; entry++)
        {
            if (damage.Sides[entry] != 0 && damage.ShareInFits(entry) > 0)
            {
                // It has fitted a bound as if that were a value.
                return false;
            }
        }

        for (int row = 0; row < damage.IsOutlier.Length; row++)
        {
            bool isMissed = false;
            for (int entry = row * damage.Parts; entry < (row + 1) * damage.Parts; entry++)
            {
                double miss = damage.Sides[entry] == 0 ? Math.Abs(misses[entry]) : damage.Sides[entry] * misses[entry];
                isMissed |= damage.Weights[entry] > 0 && damage.WeightInFits(entry) == 0 && miss > tolerance;
            }

            if (isMissed && !damage.AllowsOutliers)
            {
                return false;
            }

            damage.IsOutlier[row] = isMissed;
        }

        return true;
    }

    /// <summary>
    /// That of the values that are not lost, or of their sizes. Steps of the golden ratio sample them without falling in with any
    /// period in the damage.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static double Median(Damage damage, ReadOnlySpan<double> values, (int First, int Stride, int Count) run, bool ofSizes)
    {
        const uint Golden = 2_654_435_769;
        Span<double> sample = stackalloc double[Sample];
        int taken = 0;
        for (uint step = 0; step < 4L * run.Count && taken < Sample; step++)
        {
            int entry = run.First + (run.Stride * (int)((ulong)unchecked(step * Golden) * (ulong)run.Count >> 32));
            sample[taken] = ofSizes ? Math.Abs(values[entry]) : values[entry];
            taken += damage.Weights[entry] > 0 ? 1 : 0;
        }

        sample[..taken].Sort();
        return sample[taken / 2];
    }
}
