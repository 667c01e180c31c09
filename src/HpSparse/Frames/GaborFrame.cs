using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Transforms;

namespace HpSparse.Frames;

/// <summary>The short-time Fourier transform of a recording, for tones and smooth waves.</summary>
/// <param name="window">The length of a stretch, a multiple of 4.</param>
/// <param name="parts">2 if the recording is complex.</param>
internal class GaborFrame<T>(int window, int parts) : Frame<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Each sample lies in so many stretches, and each spectrum is sampled twice as finely as it need be.</summary>
    private const int Overlap = 4;

    /// <summary>A sine, scaled so that its squares add up to 1 over the stretches.</summary>
    private readonly T[] _taper =
        [.. Enumerable.Range(0, window * parts).Select(
            i => Real<T>.From(Math.Sqrt(2.0 / Overlap) * double.SinPi(((i / parts) + 0.5) / window)))];

    private readonly Transform<T> _fourier = Transform.Fourier<T>(1, 2 * window);
    private readonly Matrix<T> _lines = new(3, 4 * window);
    private readonly Buffer<T> _scratch = new(Transform.Fourier<T>(1, 2 * window).ScratchLength);

    [MethodImpl(Jit.Hot)]
    public override void Denoise(ReadOnlySpan<T> x, double level, Span<T> s)
    {
        // A real recording's mean is never shrunk.
        T mean = parts == 1 ? TensorPrimitives.Sum(x) / Real<T>.From(x.Length) : T.Zero;
        int length = _taper.Length, hop = length / Overlap;
        Span<T> stretch = _lines[0][..length];
        s.Fill(mean);
        for (int start = hop - length; start < x.Length; start += hop)
        {
            Range inside = Math.Max(0, -start)..Math.Min(length, x.Length - start);
            Range samples = (start + inside.Start.Value)..(start + inside.End.Value);
            x[samples].CopyTo(stretch[inside]);
            Mirror(x, start, stretch[..inside.Start]);
            Mirror(x, x.Length, stretch[inside.End..]);
            TensorPrimitives.Subtract(stretch, mean, stretch);
            Vectors<T>.Multiply(stretch, _taper, stretch);
            Shrink(stretch, level / Overlap);
            TensorPrimitives.MultiplyAdd<T>(stretch[inside], _taper.AsSpan(inside), s[samples], s[samples]);
        }
    }

    /// <summary>Shrinks the spectrum of one stretch, given the power of each number and that of the noise.</summary>
    protected virtual void Shrink(Span<T> spectrum, Span<T> powers, double noise) => WienerKernel<T>.Shrink(spectrum, powers, noise);

    /// <summary>The recording goes on beyond its ends as its mirror image. Zeros there would draw the ends to the mean.</summary>
    private void Mirror(ReadOnlySpan<T> x, int start, Span<T> beyond)
    {
        for (int i = 0, index = start; i < beyond.Length; i++, index++)
        {
            int place = (index < 0 ? ~index : index) % (2 * x.Length), mirrored = Math.Min(place, (2 * x.Length) + ~place);
            beyond[i] = x[mirrored - (mirrored % parts) + (i % parts)];
        }
    }

    private void Shrink(Span<T> stretch, double level)
    {
        Span<T> spectrum = _lines[1], spare = _lines[2];
        spare.Clear();
        Interleaving<T>.Widen(stretch, parts, spare);
        _fourier.Forward(spare, spectrum, _scratch.Span);
        WienerKernel<T>.Powers(spectrum, spare);
        Shrink(spectrum, spare, level * parts);
        _fourier.Inverse(spectrum, spare, _scratch.Span);
        Interleaving<T>.Narrow(spare, parts, stretch);
    }
}
