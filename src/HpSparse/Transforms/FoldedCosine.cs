using HpSparse.Kernels;
using HpSparse.Threading;

namespace HpSparse.Transforms;

/// <summary>The orthonormal DCT-II of a smooth multiple of four, through a complex FFT of half the length (Makhoul's method).</summary>
/// <remarks>
/// The even samples followed by the odd ones backwards, read as H = N/2 complex numbers, have the spectrum Z. With
/// ω = exp(−2πi/4N), P = ωᵏ(Z[k] + Z*[H−k])/√(2N) and Q = −iω⁵ᵏ(Z[k] − Z*[H−k])/√(2N), each k gives four coefficients:
/// P + Q = X[k] − iX[N−k], and (1 + i)(P − Q)/√2 = X[H−k] + iX[H+k]. The inverse retraces these steps.
/// </remarks>
internal sealed class FoldedCosine<V, T> : Transform<T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Fourier<V, T> _fourier;
    private readonly int _half;
    private readonly int _quarter;
    private readonly T _edgeScale;

    // The factors of P and Q at the first k of each register, and how each goes on from lane to lane.
    private readonly T[] _sumRoots;
    private readonly T[] _gapRoots;
    private readonly T[] _laneRoots;

    public FoldedCosine(int length)
        : base(length)
    {
        _half = length / 2;
        _quarter = length / 4;
        _fourier = new Fourier<V, T>(_half);
        _edgeScale = Real<T>.From(1 / Math.Sqrt(length));

        long order = 4L * length;
        int registers = Tile<V, T>.Cover(_quarter);
        double scale = 1 / Math.Sqrt(2.0 * length);
        _sumRoots = Roots<T>.Table(registers, order, register => FirstFrequency(register), scale);
        _gapRoots = Roots<T>.Table(registers, order, register => (5L * FirstFrequency(register)) + length, scale);
        _laneRoots = Roots<T>.Ramps(2, V.Count, order, cell => cell == 0 ? 1 : 5);
    }

    public override int ScratchLength => _fourier.ScratchLength(Threads) + _fourier.DataRoom;

    private int Registers => Tile<V, T>.Cover(_quarter);

    [MethodImpl(Jit.Hot)]
    public override void Forward(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch)
    {
        _fourier.TakeData(ref scratch, Threads, out Span<T> re, out Span<T> im);
        var folding = new Operands<T> { In = signal[..Length], Out = re, Out2 = im };
        Loop.Run(Workers, Registers, this, folding, static (_, x, share) => Folding<V, T>.Fold(x.In, x.Out, x.Out2, share));
        _fourier.Run(re, im, scratch, Workers);
        coefficients[0] = (re[0] + im[0]) * _edgeScale;
        coefficients[_half] = (re[0] - im[0]) * _edgeScale;
        var turning = new Operands<T> { In = re, In2 = im, Out = coefficients[..Length] };
        Loop.Run(Workers, Registers, this, turning, static (me, x, share) => me.ToCoefficients(x.In, x.In2, x.Out, share));
    }

    [MethodImpl(Jit.Hot)]
    public override void Inverse(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch)
    {
        _fourier.TakeData(ref scratch, Threads, out Span<T> re, out Span<T> im);
        re[0] = (coefficients[0] + coefficients[_half]) * _edgeScale;
        im[0] = (coefficients[0] - coefficients[_half]) * _edgeScale;
        var turning = new Operands<T> { In = coefficients[..Length], Out = re, Out2 = im };
        Loop.Run(Workers, Registers, this, turning, static (me, x, share) => me.ToSpectrum(x.In, x.Out, x.Out2, share));
        _fourier.Run(im, re, scratch, Workers);
        var unfolding = new Operands<T> { In = re, In2 = im, Out = signal[..Length] };
        Loop.Run(Workers, Registers, this, unfolding, static (_, x, share) => Folding<V, T>.Unfold(x.In, x.In2, x.Out, share));
    }

    [MethodImpl(Jit.Inline)]
    private int FirstFrequency(int register) => 1 + Tile<V, T>.Start(register, _quarter);

    [MethodImpl(Jit.Hot)]
    private void ToCoefficients(ReadOnlySpan<T> re, ReadOnlySpan<T> im, Span<T> coefficients, Share registers)
    {
        var reverse = Shuffle<V, T>.Reverse();
        V rootHalf = V.Broadcast(Real<T>.From(Math.Sqrt(0.5)));
        ComplexLanes<V, T> sumRamp = ComplexLanes<V, T>.Load(ref _laneRoots[0], 0), gapRamp = ComplexLanes<V, T>.Load(ref _laneRoots[0], 1);
        for (int register = registers.Start; register < registers.End; register++)
        {
            int k = FirstFrequency(register), mirror = _half - k - (V.Count - 1);
            var rising = ComplexLanes<V, T>.Load(re, im, k);
            var falling = new ComplexLanes<V, T>(reverse.Of(V.Load(re, mirror)), V.Zero - reverse.Of(V.Load(im, mirror)));
            ComplexLanes<V, T> p = (rising + falling) * (ComplexLanes<V, T>.Broadcast(ref _sumRoots[0], register) * sumRamp);
            ComplexLanes<V, T> q = (rising - falling) * (ComplexLanes<V, T>.Broadcast(ref _gapRoots[0], register) * gapRamp);
            ComplexLanes<V, T> outer = p + q, inner = p - q;
            V.Store(outer.Re, coefficients, k);
            V.Store(reverse.Of(V.Zero - outer.Im), coefficients, _half + mirror);
            V.Store(reverse.Of((inner.Re - inner.Im) * rootHalf), coefficients, mirror);
            V.Store((inner.Re + inner.Im) * rootHalf, coefficients, _half + k);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void ToSpectrum(ReadOnlySpan<T> coefficients, Span<T> re, Span<T> im, Share registers)
    {
        var reverse = Shuffle<V, T>.Reverse();
        V rootHalf = V.Broadcast(Real<T>.From(Math.Sqrt(0.5)));
        ComplexLanes<V, T> sumRamp = ComplexLanes<V, T>.Load(ref _laneRoots[0], 0), gapRamp = ComplexLanes<V, T>.Load(ref _laneRoots[0], 1);
        for (int register = registers.Start; register < registers.End; register++)
        {
            int k = FirstFrequency(register), mirror = _half - k - (V.Count - 1);
            V below = reverse.Of(V.Load(coefficients, mirror)), above = V.Load(coefficients, _half + k);
            var outer = new ComplexLanes<V, T>(V.Load(coefficients, k), V.Zero - reverse.Of(V.Load(coefficients, _half + mirror)));
            var inner = new ComplexLanes<V, T>((above + below) * rootHalf, (above - below) * rootHalf);
            ComplexLanes<V, T> sum = (outer + inner).TimesConjugate(ComplexLanes<V, T>.Broadcast(ref _sumRoots[0], register) * sumRamp);
            ComplexLanes<V, T> gap = (outer - inner).TimesConjugate(ComplexLanes<V, T>.Broadcast(ref _gapRoots[0], register) * gapRamp);
            (sum + gap).Store(re, im, k);
            V.Store(reverse.Of(sum.Re - gap.Re), re, mirror);
            V.Store(reverse.Of(gap.Im - sum.Im), im, mirror);
        }
    }
}
