using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters.Kalman;

/// <summary>Slides the weights along the taps by a fraction of a sample. The signals are not touched, so nothing is delayed.</summary>
/// <remarks>
/// A converter lets some of what lies above half its rate alias, and as the path slides that part turns the other way. The taps alone
/// cannot tell the two apart. So the path is kept at twice the rate: the weights are its whole taps, and the half taps between them are
/// learned as they slide into view. Lagrange's interpolator serves throughout. It never amplifies, so it can be applied for hours, and it
/// damps the ringing that the filter's ends set off.
/// </remarks>
internal sealed class PathSlider<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Just short of a half tap.</summary>
    public const double LongestSlide = 0.49;

    /// <summary>Twice what the interpolators span, which they need to be away from the ends.</summary>
    public const int FewestTaps = 64;

    /// <summary>The half taps that a slide reads on either side, and the whole taps from which a half one is interpolated.</summary>
    private const int Reach = 8, MidpointNodes = 24;

    private static readonly T[] Midpoint = FindMidpoint();

    private readonly Partitioning _parts;
    private readonly MarginedPlane<T> _whole;
    private readonly MarginedPlane<T> _half;
    private readonly Buffer<T> _nextHalf;

    public PathSlider(Partitioning parts)
    {
        _parts = parts;
        _whole = new(parts);
        _half = new(parts);
        _nextHalf = new(parts.Block * parts.Columns);
    }

    /// <summary>Forgets the half taps, for weights that start anew.</summary>
    public void Clear()
    {
        _whole.Values.Clear();
        _half.Values.Clear();
    }

    /// <param name="lead">The samples by which the echo comes earlier: not 0, and at most <see cref="LongestSlide"/> in size.</param>
    /// <param name="weights">The foreground's plane.</param>
    /// <param name="follower">The background's. It differs from the other mostly by noise, and so takes the same change.</param>
    [MethodImpl(Jit.Hot)]
    public void Slide(double lead, Span<T> weights, Span<T> follower)
    {
        // What was learned since the last slide holds between the taps as well.
        Vectors<T>.Axpby(T.One, weights, -T.One, _whole.Values);
        _whole.AddFiltered(Midpoint, 1 - (MidpointNodes / 2), _half.Values);
        Trim(_half.Values);
        weights.CopyTo(_whole.Values);

        // Of the half taps from −Reach to Reach, the nodes are the nearest all but one. Every second one is a tap of the same kind.
        Span<T> kernel = stackalloc T[(2 * Reach) + 1], same = stackalloc T[Reach + 1], other = stackalloc T[Reach];
        int skipped = lead > 0 ? 1 : 0;
        Interpolate(2 * lead, first: skipped - Reach, kernel.Slice(skipped, 2 * Reach));
        Interleaving<T>.Take(kernel, part: 0, same);
        Interleaving<T>.Take(kernel, part: 1, other);

        Span<T> half = _nextHalf.Span;
        Vectors<T>.Axpy(-T.One, weights, follower);
        weights.Clear();
        half.Clear();
        _whole.AddFiltered(same, -Reach / 2, weights);
        _half.AddFiltered(other, -Reach / 2, weights);
        _half.AddFiltered(same, -Reach / 2, half);
        _whole.AddFiltered(other, 1 - (Reach / 2), half);
        Keep(weights, _whole);
        Keep(half, _half);
        Vectors<T>.Axpy(T.One, weights, follower);
    }

    private static T[] FindMidpoint()
    {
        var kernel = new T[MidpointNodes];
        Interpolate(0.5, first: 1 - (MidpointNodes / 2), kernel);
        return kernel;
    }

    /// <summary>Lagrange's weights for whole nodes from the first on, in the barycentric form.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Interpolate(double place, int first, Span<T> kernel)
    {
        Span<double> terms = stackalloc double[kernel.Length];
        double binomial = 1, sum = 0;
        for (int node = 0; node < kernel.Length; node++)
        {
            sum += terms[node] = binomial / (place - (first + node));
            binomial *= (node + 1.0 - kernel.Length) / (node + 1);
        }

        for (int node = 0; node < kernel.Length; node++)
        {
            kernel[node] = Real<T>.From(terms[node] / sum);
        }
    }

    /// <summary>Drops what has spread past the last tap.</summary>
    private void Trim(Span<T> plane)
    {
        for (int tap = _parts.Taps; tap < Math.Min(_parts.Taps + (MidpointNodes / 2), plane.Length); tap++)
        {
            plane[_parts.PlaceOf(tap)] = T.Zero;
        }
    }

    private void Keep(Span<T> plane, MarginedPlane<T> memory)
    {
        Trim(plane);
        Vectors<T>.Flush(plane, Real<T>.From(Samples<T>.Smallest));
        plane.CopyTo(memory.Values);
    }
}
