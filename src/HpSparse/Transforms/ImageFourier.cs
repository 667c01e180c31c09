using HpSparse.Kernels;
using HpSparse.Threading;

namespace HpSparse.Transforms;

/// <summary>The unitary DFT of an image of interleaved pairs, whose sides are smooth and fill a register. It works in place.</summary>
internal sealed class ImageFourier<V, T>(int height, int width) : Transform<T>(2 * height * width)
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Fourier<V, T> _fourier = Fourier<V, T>.OfImage(height, width);

    public override int ScratchLength => _fourier.ScratchLength(Threads) + _fourier.DataRoom;

    public override void Forward(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch) =>
        Run(signal, coefficients, scratch, isPositive: false);

    public override void Inverse(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch) =>
        Run(coefficients, signal, scratch, isPositive: true);

    [MethodImpl(Jit.Hot)]
    private void Run(ReadOnlySpan<T> input, Span<T> output, Span<T> scratch, bool isPositive)
    {
        _fourier.TakeData(ref scratch, Threads, out Span<T> re, out Span<T> im);
        Lines<V, T>.Unzip(input[..Length], re, im);
        _fourier.Run(isPositive ? im : re, isPositive ? re : im, scratch, Workers);

        // The output is free until the end, and the real parts' room once they have left it.
        var bands = new Share(Part: 0, Start: 0, Tile<V, T>.Cover(width));
        Span<T> upright = output[re.Length..Length];
        Tile<V, T>.Transpose(re, height, upright, scratch, bands);
        Tile<V, T>.Transpose(im, height, re, scratch, bands);
        upright.CopyTo(im);
        Lines<V, T>.Zip(im, re, output[..Length]);
        Vectors<T>.Scale(Real<T>.From(1 / Math.Sqrt(re.Length)), output[..Length]);
    }
}
