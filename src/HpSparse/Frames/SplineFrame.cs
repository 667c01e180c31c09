using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Frames;

/// <summary>
/// Takes out a share of a recording's bends, and of its slopes a share that falls with the level. Between samples that leads from
/// straight lines to the cubic spline. Being linear, it never commits to a wrong guess.
/// </summary>
internal sealed class SplineFrame<T>(int length, int parts) : Frame<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The largest shares that are stable at the highest frequency, with momentum.</summary>
    private const double SlopeShare = 1.0 / 4, BendShare = 1.0 / 16;

    private readonly Buffer<T> _bends = new(length * parts);
    private double _firstLevel;

    public override double Start(ReadOnlySpan<T> x, double variance) => _firstLevel = variance;

    public override void Denoise(ReadOnlySpan<T> x, double level, Span<T> s)
    {
        double tension = Math.Min(1, level / _firstLevel);
        Bend(x, _bends.Span);
        Bend(_bends.Span, s);
        Vectors<T>.Axpby(Real<T>.From(-tension * SlopeShare), _bends.Span, Real<T>.From((tension - 1) * BendShare), s);
        Vectors<T>.Axpy(T.One, x, s);
    }

    /// <summary>Each sample's excess over its neighbours.</summary>
    private void Bend(ReadOnlySpan<T> x, Span<T> bends)
    {
        bends[^parts..].Clear();
        TensorPrimitives.Subtract(x[..^parts], x[parts..], bends);
        Vectors<T>.Axpy(T.One, x[parts..], bends[parts..]);
        Vectors<T>.Axpy(-T.One, x[..^parts], bends[parts..]);
    }
}
