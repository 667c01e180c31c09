using HpSparse.Kernels;

namespace HpSparse.Transforms;

/// <summary>The orthonormal DCT-II of any length, as a convolution that two longer FFTs compute (Bluestein's method).</summary>
/// <remarks>
/// With ω = exp(−2πi/4N) and 2jk = j² + k² − (k − j)², X[k] is the scaled real part of ω^(k²+k) Σ x[j] ω^(j²) ω^−(k−j)².
/// The last factor is symmetric in j and k, so the inverse only swaps the other two.
/// </remarks>
internal sealed class ChirpCosine<V, T> : Transform<T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ChirpConvolution<V, T> _convolution;
    private readonly Chirp<T> _samples;
    private readonly Chirp<T> _frequencies;

    /// <summary>Plans a convolution of <paramref name="padded"/> points: whole registers, and at least 2·length − 1.</summary>
    public ChirpCosine(int length, int padded)
        : base(length)
    {
        long order = 4L * length;
        _convolution = new ChirpConvolution<V, T>(length, padded, order);
        _samples = new Chirp<T>(length);
        _frequencies = new Chirp<T>(length);
        for (long j = 0; j < length; j++)
        {
            _samples.Set(j, Roots<T>.Of(j * j, order));
            _frequencies.Set(j, Roots<T>.Of((j * j) + j, order, Math.Sqrt((j == 0 ? 1.0 : 2.0) / length)));
        }
    }

    public override int ScratchLength => _convolution.Fourier.ScratchLength(Threads) + _convolution.Fourier.DataRoom;

    public override void Forward(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch) =>
        Convolve(signal[..Length], _samples, _frequencies, coefficients[..Length], scratch);

    public override void Inverse(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch) =>
        Convolve(coefficients[..Length], _frequencies, _samples, signal[..Length], scratch);

    [MethodImpl(Jit.Hot)]
    private void Convolve(ReadOnlySpan<T> input, Chirp<T> before, Chirp<T> after, Span<T> output, Span<T> scratch)
    {
        _convolution.Fourier.TakeData(ref scratch, Threads, out Span<T> re, out Span<T> im);
        for (int register = 0; register < Tile<V, T>.Cover(Length); register++)
        {
            int i = Tile<V, T>.Start(register, Length);
            V.Store(V.Load(input, i) * V.Load(before.Re, i), re, i);
            V.Store(V.Load(input, i) * V.Load(before.Im, i), im, i);
        }

        _convolution.Run(re, im, scratch, Workers);
        for (int register = 0; register < Tile<V, T>.Cover(Length); register++)
        {
            int i = Tile<V, T>.Start(register, Length);
            V.Store((ComplexLanes<V, T>.Load(re, im, i) * ComplexLanes<V, T>.Load(after.Re, after.Im, i)).Re, output, i);
        }
    }
}
