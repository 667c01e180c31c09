using System.Numerics.Tensors;
using HpSparse.Kernels;

namespace HpSparse.Transforms;

/// <summary>
/// <see cref="ImageFourier{V, T}"/> with the coefficients left as the FFT gives them: transposed, and all real parts before the
/// imaginary ones. That spares a quarter of the time where only some are picked.
/// </summary>
internal sealed class PlanarFourier<V, T>(int height, int width) : Transform<T>(2 * height * width)
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Fourier<V, T> _forward = Fourier<V, T>.OfImage(height, width);
    private readonly Fourier<V, T> _back = Fourier<V, T>.OfImage(width, height);
    private readonly T _scale = Real<T>.From(1 / Math.Sqrt(height * width));

    public override int ScratchLength => Math.Max(_forward.ScratchLength(Threads), _back.ScratchLength(Threads) + _back.DataRoom);

    public override (int Real, int Imaginary) PlaceOf(int frequency)
    {
        int place = (frequency % width * height) + (frequency / width);
        return (place, place + (Length / 2));
    }

    [MethodImpl(Jit.Hot)]
    public override void Forward(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch)
    {
        Span<T> re = coefficients[..(Length / 2)], im = coefficients[re.Length..Length];
        Lines<V, T>.Unzip(signal[..Length], re, im);
        _forward.Run(re, im, scratch, Workers);
        Vectors<T>.Scale(_scale, coefficients[..Length]);
    }

    [MethodImpl(Jit.Hot)]
    public override void Inverse(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch)
    {
        _back.TakeData(ref scratch, Threads, out Span<T> re, out Span<T> im);
        TensorPrimitives.Multiply(coefficients[..re.Length], _scale, re);
        TensorPrimitives.Multiply(coefficients[re.Length..Length], _scale, im);
        _back.Run(im, re, scratch, Workers);
        Lines<V, T>.Zip(re, im, signal[..Length]);
    }
}
