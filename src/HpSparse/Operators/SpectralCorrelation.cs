using HpSparse.Kernels;
using HpSparse.Transforms;

namespace HpSparse.Operators;

/// <summary>Correlation by overlap-save. The two halves of the window go through one FFT, as its real and its imaginary part.</summary>
/// <param name="reach">The offset of the last tap.</param>
/// <param name="count">How many sums.</param>
internal abstract class SpectralCorrelation<T>(int reach, int count) : Correlation<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Both sides of the FFT's matrix then fill the widest register.</summary>
    private const int ShortestLength = 1024;

    /// <summary>Both FFTs of n points together take as long as this many times n·log₂ n taps, as measured.</summary>
    private const double TapsPerLevel = 10;

    public override int WindowLength => Half + Length;

    protected override double Cost => CostOf(reach, count);

    protected int Half { get; } = (count + 1) / 2;

    protected int Length { get; } = LengthOf(reach, count);

    public static double CostOf(int reach, int count) => TapsPerLevel * LengthOf(reach, count) * Math.Log2(LengthOf(reach, count));

    public static Correlation<T> Create(T[] weights, int[] offsets, int count) =>
        Jit.IsWide ? new OnLanes<Wide<T>>(weights, offsets, count)
        : Vector.IsHardwareAccelerated && Vector<byte>.Count <= 32 ? new OnLanes<Native<T>>(weights, offsets, count)
        : new OnLanes<Scalar<T>>(weights, offsets, count);

    private static int LengthOf(int reach, int count) => FourierLengths.AtLeast(Math.Max(ShortestLength, ((count + 1) / 2) + reach));

    private sealed class OnLanes<V> : SpectralCorrelation<T>
        where V : struct, ILanes<V, T>
    {
        private readonly Fourier<V, T> _fourier;
        private readonly Chirp<T> _response;

        public OnLanes(T[] weights, int[] offsets, int count)
            : base(offsets[^1], count)
        {
            _fourier = new(Length);
            _response = new(Length);
            for (int j = 0; j < offsets.Length; j++)
            {
                // The response also carries the scale that the inverse FFT leaves out.
                _response.Re[(Length - offsets[j]) % Length] = weights[j] / Real<T>.From(Length);
            }

            _fourier.Run(_response.Re, _response.Im, new T[_fourier.ScratchLength(threads: 1)]);
        }

        public override int ScratchLength => checked(Scratch<T>.Room(2 * Length) + _fourier.ScratchLength(threads: 1));

        [MethodImpl(Jit.Hot)]
        public override Span<T> Run(ReadOnlySpan<T> window, Span<T> scratch)
        {
            Span<T> both = Scratch<T>.Take(ref scratch, 2 * Length), re = both[..Length], im = both[Length..];
            window[..Length].CopyTo(re);
            window.Slice(Half, Length).CopyTo(im);
            _fourier.Run(re, im, scratch);
            for (int i = 0; i < re.Length; i += V.Count)
            {
                (ComplexLanes<V, T>.Load(re, im, i) * ComplexLanes<V, T>.Load(_response.Re, _response.Im, i)).Store(re, im, i);
            }

            _fourier.Run(im, re, scratch);
            im[..Half].CopyTo(both[Half..]);
            return both;
        }
    }
}
