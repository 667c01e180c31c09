using HpSparse.Kernels;

namespace HpSparse.Transforms;

/// <summary>A table of complex numbers, with the real parts in one array and the imaginary parts in another.</summary>
internal readonly struct Chirp<T>(int length)
{
    public readonly T[] Re = new T[length];
    public readonly T[] Im = new T[length];

    public void Set(long index, (T Re, T Im) value) => (Re[index], Im[index]) = value;
}

/// <summary>The heart of Bluestein's method: z[k] = Σ z[j]·ω^−(k−j)², for j and k below any length, by two longer FFTs.</summary>
internal sealed class ChirpConvolution<V, T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int _length;
    private readonly Chirp<T> _kernelSpectrum;

    /// <param name="length">How many points take part.</param>
    /// <param name="padded">Whole registers, and at least 2·length − 1.</param>
    /// <param name="order">ω is exp(−2πi/order).</param>
    public ChirpConvolution(int length, int padded, long order)
    {
        _length = length;
        _kernelSpectrum = new Chirp<T>(padded);
        Fourier = new Fourier<V, T>(padded);
        for (long j = 0; j < length; j++)
        {
            // The kernel also carries the scale that the inverse FFT leaves out.
            (T, T) tap = Roots<T>.Of(-j * j, order, 1.0 / padded);
            _kernelSpectrum.Set(j, tap);
            _kernelSpectrum.Set((padded - j) % padded, tap);
        }

        Fourier.Run(_kernelSpectrum.Re, _kernelSpectrum.Im, new T[Fourier.ScratchLength(threads: 1)]);
    }

    public Fourier<V, T> Fourier { get; }

    /// <summary>Works in place on the data that <see cref="Fourier"/> has taken.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(Span<T> re, Span<T> im, Span<T> scratch, WorkerPool? workers)
    {
        re[_length..].Clear();
        im[_length..].Clear();
        Fourier.Run(re, im, scratch, workers);
        for (int i = 0; i < re.Length; i += V.Count)
        {
            (ComplexLanes<V, T>.Load(re, im, i) * ComplexLanes<V, T>.Load(_kernelSpectrum.Re, _kernelSpectrum.Im, i)).Store(re, im, i);
        }

        Fourier.Run(im, re, scratch, workers);
    }
}
