using HpSparse.Kernels;

namespace HpSparse.Operators;

/// <summary>Finds out from its products whether an operator picks samples of the signal, and which.</summary>
internal static class SamplingProbe<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A position is read as two digits in this base, each of which a float holds exactly.</summary>
    private const int Base = 1 << 16;

    /// <summary>The operator with its pattern, or null if it does anything else.</summary>
    public static SensingOperator<T>? Recognise(Probe<T> probe)
    {
        SensingOperator<T> a = probe.Operator;
        T[] x = probe.Signal, y = probe.Image, scratch = probe.Scratch;
        Array.Clear(y);
        y[0] = T.One;
        a.ApplyAdjoint(y, x, scratch);
        if (x.AsSpan().Count(T.Zero) != x.Length - 1 || !x.Contains(T.One))
        {
            return null;
        }

        int parts = a.Layout.Parts;
        int[] points = [.. Read(point => point / Base).Zip(Read(point => point % Base), (high, low) => (high * Base) + low)];
        if (points.AsSpan().ContainsAnyExceptInRange(0, (a.Columns / parts) - 1) || !Indices.AreDistinct(points, a.Columns))
        {
            return null;
        }

        new SeededSource(seed: 1).FillGaussian<T>(x, divisor: 1);
        a.Apply(x, y, scratch);
        bool picks = y.Index().All(row => row.Item == x[(points[row.Index / parts] * parts) + (row.Index % parts)]);
        return picks ? new PatternedOperator<T>(a, new(points, a.Columns / parts)) : null;

        int[] Read(Func<int, int> digitOf)
        {
            for (int i = 0; i < x.Length; i++)
            {
                x[i] = Real<T>.From(digitOf(i / parts));
            }

            a.Apply(x, y, scratch);
            return [.. y.Where((_, row) => row % parts == 0).Select(int.CreateSaturating)];
        }
    }
}
