using HpSparse.Kernels;

namespace HpSparse.Solvers.Tones;

/// <summary>Sums tones at any positions, a block at a time on the stack.</summary>
internal static class Synthesis
{
    [SkipLocalsInit]
    [MethodImpl(Jit.Hot)]
    public static void Write<T>(ReadOnlySpan<Tone> tones, ReadOnlySpan<double> positions, int parts, Span<T> values)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double reach = Vectors<double>.MaxAbs(positions);
        foreach (Tone tone in tones)
        {
            bool isSound = Complex.IsFinite(tone.Amplitude) && Math.Abs(tone.Frequency) * reach <= 10 * Sampling.MaxCycles;
            Guard.Range(isSound, "out of range", "finite, and make at most 1e15 cycles from 0 to any of the positions", nameof(tones));
        }

        const int Block = Waves.BlockLength;
        Span<double> times = stackalloc double[Block], phases = stackalloc double[Block], sums = stackalloc double[Block];
        Span<double> inPhase = stackalloc double[Block], quadrature = stackalloc double[Block];
        for (int start = 0; start < values.Length; start += Block)
        {
            int length = Math.Min(Block, values.Length - start);
            Points.LayOut(positions.Slice(start / parts, length / parts), parts, times, phases);
            sums.Clear();
            foreach (Tone tone in tones)
            {
                if (tone.Amplitude != Complex.Zero)
                {
                    SinusoidKernel.Write(tone.Frequency, times[..length], phases, inPhase, quadrature);
                    Vectors<double>.Axpy(tone.Amplitude.Real, inPhase[..length], sums);
                    Vectors<double>.Axpy(tone.Amplitude.Imaginary, quadrature[..length], sums);
                }
            }

            Scaling<double>.Convert(sums[..length], values[start..]);
        }
    }
}
