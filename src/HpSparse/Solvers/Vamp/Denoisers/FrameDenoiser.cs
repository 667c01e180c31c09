using HpSparse.Frames;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Vamp.Denoisers;

/// <summary>Shrinkage in a frame. Its mean slope has no closed form, and is found along one random direction.</summary>
/// <param name="frame">The frame.</param>
/// <param name="length">That of the signal.</param>
/// <param name="caution">The frame is told of this many times the error.</param>
internal sealed class FrameDenoiser<T>(Frame<T> frame, int length, double caution = 1) : Denoiser<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>How far the probe goes, in deviations of the error.</summary>
    private const double Nudge = 0.05;

    private readonly T[] _direction = Probes<T>.Signs(length, seed: 2);
    private readonly Buffer<T> _nudged = new(length);

    public override void Reset(ReadOnlySpan<T> r, double error, double signalVariance, Density density) => frame.Start(r, signalVariance);

    public override double Denoise(ReadOnlySpan<T> r, double error, Span<T> s)
    {
        double nudge = Nudge * Math.Sqrt(error);
        r.CopyTo(s);
        Vectors<T>.Axpy(Real<T>.From(nudge), _direction, s);
        frame.Denoise(s, caution * error, _nudged.Span);
        frame.Denoise(r, caution * error, s);
        Vectors<T>.Axpy(-T.One, s, _nudged.Span);
        return Math.Clamp(Real<T>.ToDouble(Vectors<T>.Dot(_direction, _nudged.Span)) / (nudge * length), 0, 1);
    }
}
