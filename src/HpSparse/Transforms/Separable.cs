using System.Runtime.InteropServices;
using HpSparse.Kernels;

namespace HpSparse.Transforms;

/// <summary>A transform of each row of an image, then of each column. Both must be able to work in place.</summary>
internal sealed class Separable<V, T>(Transform<T> down, Transform<T> across) : Transform<T>(down.Length * across.Length)
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength =>
        Scratch<T>.Room(Length) + Scratch<T>.Room(Tile<V, T>.WorkLength) + Math.Max(down.ScratchLength, across.ScratchLength);

    public override void Forward(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch) => Run(signal, coefficients, scratch, inverse: false);

    public override void Inverse(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch) => Run(coefficients, signal, scratch, inverse: true);

    [MethodImpl(Jit.Hot)]
    private static void EachRow(Transform<T> transform, ReadOnlySpan<T> input, Span<T> output, Span<T> scratch, bool inverse)
    {
        int width = transform.Length;
        for (int start = 0; start < input.Length; start += width)
        {
            if (inverse)
            {
                transform.Inverse(input.Slice(start, width), output.Slice(start, width), scratch);
            }
            else
            {
                transform.Forward(input.Slice(start, width), output.Slice(start, width), scratch);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Transpose(Span<T> source, int height, int width, Span<T> destination, Span<T> work)
    {
        for (int band = 0; band < Tile<V, T>.Cover(height); band++)
        {
            int row = Tile<V, T>.Start(band, height);
            for (int register = 0; register < Tile<V, T>.Cover(width); register++)
            {
                int column = Tile<V, T>.Start(register, width);
                Tile<V, T>.Transpose(
                    ref source[(row * width) + column], width, ref destination[(column * height) + row], height, ref MemoryMarshal.GetReference(work));
            }
        }
    }

    private void Run(ReadOnlySpan<T> input, Span<T> output, Span<T> scratch, bool inverse)
    {
        output = output[..Length];
        Span<T> columns = Scratch<T>.Take(ref scratch, Length);
        Span<T> work = Scratch<T>.Take(ref scratch, Tile<V, T>.WorkLength);
        EachRow(across, input[..Length], output, scratch, inverse);
        Transpose(output, down.Length, across.Length, columns, work);
        EachRow(down, columns, columns, scratch, inverse);
        Transpose(columns, across.Length, down.Length, output, work);
    }
}
