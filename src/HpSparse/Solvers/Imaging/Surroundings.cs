using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Operators;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Imaging;

/// <summary>
/// Judges a measurement by those before and after it. Edges, peaks and low frequencies are hard to predict, but so are their neighbours,
/// while an outlier stands alone.
/// </summary>
/// <param name="plan">Tells whether the measurements are a spectrum.</param>
/// <param name="readings">The problem at hand.</param>
internal sealed class Surroundings<T>(ImagingPlan<T> plan, Readings<T> readings)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The rows that are looked at. A run of up to half as many can be wild.</summary>
    private const int Rows = 9;

    /// <summary>A tame miss is up to about so many times the median around it. A wild value stands out by at least so many steps.</summary>
    private const double Tame = 3, Wild = 10;

    /// <summary>The frequencies within so many points of zero dwarf even their neighbours. They are wild only if they are absurd.</summary>
    private const int Centre = 2;

    /// <summary>A frequency that is so many times as large is absurd, and must not set the units.</summary>
    private const double Absurd = 1e4;

    private readonly SamplingPattern? _spectrum = plan.A.Pattern is { Origin: not null } pattern ? pattern : null;

    /// <summary>Whether the measurements may be pixels, of which one at an edge is missed by the whole height of that.</summary>
    private bool HasEdges => plan.Form.IsPicture && plan.A.HasOrthonormalRows && _spectrum is null;

    private Damage Damage => readings.Damage;

    /// <summary>That of the values that are not zero, as those of empty rays and flat areas are. They are spoiled.</summary>
    public static double MedianSize(Span<double> values)
    {
        TensorPrimitives.Abs(values, values);
        values.Sort();
        return values.IndexOfAnyExcept(0) is >= 0 and int first ? values[(first + values.Length) / 2] : 0;
    }

    /// <summary>Marks the values that are wild before any prediction, by Hampel's filter unless they are a spectrum.</summary>
    /// <param name="scratch">One for each value.</param>
    [MethodImpl(Jit.Hot)]
    public void Screen(Span<double> scratch)
    {
        ReadOnlySpan<double> values = readings.Values;
        Span<double> near = stackalloc double[Rows], steps = scratch[Damage.Parts..];
        TensorPrimitives.Subtract(values[Damage.Parts..], values[..^Damage.Parts], steps);
        double usualStep = MedianSize(steps);
        for (int entry = 0; entry < values.Length; entry++)
        {
            Span<double> sorted = Around(entry, values, near, ofSizes: false);
            double usual = Math.Max(usualStep, QuartileDeviation(sorted));
            bool isWild = Math.Abs(values[entry] - sorted[sorted.Length / 2]) > (_spectrum is null ? Wild : Absurd) * usual;
            Damage.IsOutlier[Damage.RowOf(entry)] |= isWild && Damage.Weights[entry] > 0;
        }

        Triage<T>.KeepSomeRows(readings);
    }

    /// <summary>
    /// Writes how many times a deviation each miss is allowed. In a spectrum that follows the values and not the misses, since a strong
    /// frequency that was once left out would never be predicted.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void FindSpreads(ReadOnlySpan<double> misses, double deviation, Span<double> spreads)
    {
        ReadOnlySpan<double> judged = _spectrum is null ? misses : readings.Values;
        Span<double> near = stackalloc double[Rows];
        for (int entry = 0; entry < misses.Length; entry++)
        {
            Span<double> sorted = Around(entry, judged, near, ofSizes: true);
            double tame = _spectrum is null ? Tame * sorted[sorted.Length / 2]
                : IsCentral(entry) ? Math.Abs(judged[entry])
                : sorted[sorted.Length * 3 / 4];
            double edge = HasEdges ? QuartileDeviation(Around(entry, readings.Values, near, ofSizes: false)) : 0;
            spreads[entry] = Math.Max(1, Math.Max(tame, edge) / deviation);
        }
    }

    /// <summary>At an edge it is half of the edge's height.</summary>
    private static double QuartileDeviation(ReadOnlySpan<double> sorted) => (sorted[sorted.Length * 3 / 4] - sorted[sorted.Length / 4]) / 2;

    /// <summary>The same part of the nearest rows that are not lost, in rising order. The entry itself always counts.</summary>
    private Span<double> Around(int entry, ReadOnlySpan<double> values, Span<double> near, bool ofSizes)
    {
        int parts = Damage.Parts, span = Rows * parts, count = 0;
        int first = Math.Max(entry % parts, Math.Min(entry - (Rows / 2 * parts), values.Length - span + (entry % parts)));
        for (int other = first; other < Math.Min(values.Length, first + span); other += parts)
        {
            near[count] = ofSizes ? Math.Abs(values[other]) : values[other];
            count += Damage.Weights[other] > 0 || other == entry ? 1 : 0;
        }

        near[..count].Sort();
        return near[..count];
    }

    private bool IsCentral(int entry)
    {
        if (_spectrum is not { Origin: int origin, Points: var points } || Damage.IsOutlier[Damage.RowOf(entry)])
        {
            return false;
        }

        int point = points[Damage.RowOf(entry) % points.Length], height = plan.Form.Height, width = plan.Form.Width;
        return IsNear(point / width, origin / width, height) && IsNear(point % width, origin % width, width);

        static bool IsNear(int one, int other, int period) => Math.Min(Math.Abs(one - other), period - Math.Abs(one - other)) <= Centre;
    }
}
