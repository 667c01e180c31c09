using HpSparse.Kernels;
using HpSparse.Threading;

namespace HpSparse.Transforms;

/// <summary>A transform of each row of an image, then of each column. Both must be able to work in place.</summary>
/// <param name="down">The transform of a column.</param>
/// <param name="across">The transform of a row.</param>
/// <param name="parts">How many entries make one pixel.</param>
internal abstract class Separable<T>(Transform<T> down, Transform<T> across, int parts)
    : Transform<T>((int)((long)down.Length * across.Length / parts))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int ScratchLength => checked(Scratch<T>.Room(Length) + (Threads * OwnLength));

    /// <summary>How much room a transposition works in.</summary>
    protected virtual int WorkLength => 0;

    private int OwnLength => Math.Max(WorkLength, Math.Max(down.ScratchLength, across.ScratchLength)) + Scratch<T>.Room(0);

    public override void Forward(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch) =>
        Run(signal, coefficients, scratch, inverse: false);

    public override void Inverse(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch) =>
        Run(coefficients, signal, scratch, inverse: true);

    /// <summary>Into how many bands the transposition of so many rows falls.</summary>
    protected abstract int Bands(int rows);

    protected abstract void Transpose(Span<T> source, int width, Span<T> destination, Span<T> scratch, Share bands);

    [MethodImpl(Jit.Hot)]
    private static void EachRow(Transform<T> transform, bool inverse, ReadOnlySpan<T> input, Span<T> output, Span<T> scratch, Share rows)
    {
        int width = transform.Length;
        for (int start = rows.Start * width; start < rows.End * width; start += width)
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

    private void Run(ReadOnlySpan<T> input, Span<T> output, Span<T> scratch, bool inverse)
    {
        Span<T> columns = Scratch<T>.Take(ref scratch, Length);
        TransformAndTranspose(across, inverse, new() { In = input[..Length], Out = output[..Length], Out2 = columns, Work = scratch });
        TransformAndTranspose(down, inverse, new() { In = columns, Out = columns, Out2 = output[..Length], Work = scratch });
    }

    /// <summary>Transforms the rows of the input into the first output, and transposes that into the second.</summary>
    private void TransformAndTranspose(Transform<T> transform, bool inverse, Operands<T> spans)
    {
        int rows = Length / transform.Length;
        Loop.Run(Workers, rows, (Transform: transform, IsInverse: inverse, OwnLength), spans, static (call, x, share) =>
            EachRow(call.Transform, call.IsInverse, x.In, x.Out, share.Own(x.Work, call.OwnLength), share));
        Loop.Run(Workers, Bands(rows), (Me: this, Width: transform.Length), spans, static (call, x, share) =>
            call.Me.Transpose(x.Out, call.Width, x.Out2, share.Own(x.Work, call.Me.OwnLength), share));
    }
}

/// <summary>For real pixels.</summary>
internal sealed class Separable<V, T>(Transform<T> down, Transform<T> across) : Separable<T>(down, across, parts: 1)
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    protected override int WorkLength => Tile<V, T>.WorkLength;

    protected override int Bands(int rows) => Tile<V, T>.Cover(rows);

    protected override void Transpose(Span<T> source, int width, Span<T> destination, Span<T> scratch, Share bands) =>
        Tile<V, T>.Transpose(source, width, destination, scratch, bands);
}

/// <summary>For complex pixels.</summary>
internal sealed class SeparablePairs<T>(Transform<T> down, Transform<T> across) : Separable<T>(down, across, parts: 2)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int BandRows = 8;

    protected override int Bands(int rows) => (rows + BandRows - 1) / BandRows;

    [MethodImpl(Jit.Hot)]
    protected override void Transpose(Span<T> source, int width, Span<T> destination, Span<T> scratch, Share bands)
    {
        int height = source.Length / width;
        for (int top = bands.Start * BandRows; top < bands.End * BandRows; top += BandRows)
        {
            for (int column = 0; column < width; column += 2)
            {
                for (int row = top; row < Math.Min(top + BandRows, height); row++)
                {
                    source.Slice((row * width) + column, 2).CopyTo(destination[((column * height) + (2 * row))..]);
                }
            }
        }
    }
}
