using HpSparse.Kernels;

namespace HpSparse.Transforms;

/// <summary>The unitary DFT of interleaved pairs, of any length. It works in place.</summary>
/// <remarks>
/// A length that is not smooth becomes a convolution, since 2jk = j² + k² − (k − j)². Exchanging the real and the imaginary parts
/// before and after a DFT changes the sign of its exponent.
/// </remarks>
internal sealed class PairFourier<V, T> : Transform<T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Fourier<V, T> _fourier;
    private readonly ChirpConvolution<V, T>? _convolution;
    private readonly Chirp<T> _chirp;
    private readonly int _points;

    /// <param name="points">How many complex numbers.</param>
    /// <param name="padded">The same if that is smooth, and otherwise the length of the convolution.</param>
    public PairFourier(int points, int padded)
        : base(2 * points)
    {
        _points = points;
        _convolution = padded == points ? null : new ChirpConvolution<V, T>(points, padded, order: 2L * points);
        _fourier = _convolution?.Fourier ?? new Fourier<V, T>(points);
        _chirp = new Chirp<T>(_convolution is null ? 0 : points);
        for (long j = 0; j < _chirp.Re.Length; j++)
        {
            _chirp.Set(j, Roots<T>.Of(j * j, 2L * points));
        }
    }

    public override int ScratchLength => _fourier.ScratchLength(Threads) + _fourier.DataRoom;

    public override void Forward(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch) =>
        Run(signal, coefficients, scratch, realPart: 0);

    public override void Inverse(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch) =>
        Run(coefficients, signal, scratch, realPart: 1);

    [MethodImpl(Jit.Hot)]
    private void Run(ReadOnlySpan<T> input, Span<T> output, Span<T> scratch, int realPart)
    {
        _fourier.TakeData(ref scratch, Threads, out Span<T> re, out Span<T> im);
        Span<T> evens = (realPart == 0 ? re : im)[.._points], odds = (realPart == 0 ? im : re)[.._points];
        Lines<V, T>.Unzip(input[..Length], evens, odds);
        if (_convolution is null)
        {
            _fourier.Run(re, im, scratch, Workers);
        }
        else
        {
            Turn<V>(re, im, 0);
            _convolution.Run(re, im, scratch, Workers);
            Turn<V>(re, im, 0);
        }

        Lines<V, T>.Zip(evens, odds, output[..Length]);
        Vectors<T>.Scale(Real<T>.From(1 / Math.Sqrt(_points)), output[..Length]);
    }

    [MethodImpl(Jit.Hot)]
    private void Turn<TLanes>(Span<T> re, Span<T> im, int start)
        where TLanes : struct, ILanes<TLanes, T>
    {
        int end = start + TLanes.Whole(_points - start);
        for (int i = start; i < end; i += TLanes.Count)
        {
            (ComplexLanes<TLanes, T>.Load(re, im, i) * ComplexLanes<TLanes, T>.Load(_chirp.Re, _chirp.Im, i)).Store(re, im, i);
        }

        if (end < _points)
        {
            Turn<Scalar<T>>(re, im, end);
        }
    }
}
