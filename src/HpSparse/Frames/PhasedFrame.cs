using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Frames;

/// <summary>
/// A real frame for a complex picture. With its slow phase taken out, a scan is nearly real, so its two parts are denoised separately.
/// </summary>
internal sealed class PhasedFrame<T>(Frame<T> real, int height, int width) : Frame<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The phase is that of the picture blurred over about five pixels, by four passes along each axis with this decay.</summary>
    private const double Decay = 0.69;

    /// <summary>The phase changes slowly, and is renewed after so many uses.</summary>
    private const int Uses = 4;

    private readonly Buffer<T> _phases = new(2 * height * width);
    private readonly Matrix<T> _planes = new(2, height * width);
    private int _uses;

    public override double Start(ReadOnlySpan<T> x, double variance)
    {
        _uses = 0;
        return variance;
    }

    [MethodImpl(Jit.Hot)]
    public override void Denoise(ReadOnlySpan<T> x, double level, Span<T> s)
    {
        if (_uses++ % Uses == 0)
        {
            FindPhases(x, s);
        }

        ComplexPairs<T>.Multiply(x, _phases.Span, s, conjugates: true);
        for (int part = 0; part < 2; part++)
        {
            Interleaving<T>.Take(s, part, _planes[0]);
            real.Denoise(_planes[0], level, _planes[1]);
            Interleaving<T>.Put(_planes[1], part, s);
        }

        ComplexPairs<T>.Multiply(s, _phases.Span, s);
    }

    /// <summary>Each pixel takes on a share of the one before it, in both directions.</summary>
    [MethodImpl(Jit.Hot)]
    private static void BlurAcross(Span<T> row, T keep)
    {
        T take = T.One - keep, re = T.Zero, im = T.Zero;
        for (int i = 0; i < row.Length; i += 2)
        {
            row[i] = re = T.MultiplyAddEstimate(keep, re, take * row[i]);
            row[i + 1] = im = T.MultiplyAddEstimate(keep, im, take * row[i + 1]);
        }

        for (int i = row.Length - 2; i >= 0; i -= 2)
        {
            row[i] = re = T.MultiplyAddEstimate(keep, re, take * row[i]);
            row[i + 1] = im = T.MultiplyAddEstimate(keep, im, take * row[i + 1]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FindPhases(ReadOnlySpan<T> x, Span<T> spare)
    {
        Span<T> phases = _phases.Span;
        T keep = Real<T>.From(Decay), tiny = Real<T>.From(Real<T>.Negligible * 1e3);
        int length = 2 * width;

        // A tiny constant gives an empty area a phase, and keeps the blur's tails from turning subnormal.
        TensorPrimitives.Add(x, tiny, phases);
        for (int round = 0; round < 2; round++)
        {
            for (int row = 0; row < height; row++)
            {
                BlurAcross(phases.Slice(row * length, length), keep);
                Vectors<T>.Axpby(keep, phases.Slice(Math.Max(0, row - 1) * length, length), T.One - keep, phases[(row * length)..]);
            }

            for (int row = height - 2; row >= 0; row--)
            {
                Vectors<T>.Axpby(keep, phases.Slice((row + 1) * length, length), T.One - keep, phases[(row * length)..]);
            }
        }

        phases.CopyTo(spare);
        ComplexPairs<T>.ToMagnitudes(spare);
        TensorPrimitives.Max(spare, Real<T>.From(Real<T>.Negligible), spare);
        TensorPrimitives.Divide<T>(phases, spare, phases);
    }
}
