using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using HpSparse.Kernels;
using HpSparse.Threading;

namespace HpSparse.Transforms;

/// <summary>Squares of one register a side, by which matrices are transposed.</summary>
internal static class Tile<V, T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>How much room a transposition works in.</summary>
    public static int WorkLength => 2 * V.Count * V.Count;

    /// <summary>How many registers cover <paramref name="length"/> elements.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Cover(int length) => (length + V.Count - 1) / V.Count;

    /// <summary>Where one of those registers starts. The last moves back to stay inside.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Start(int register, int length) => Math.Min(register * V.Count, length - V.Count);

    /// <summary>Transposes some bands of a matrix, each a register high.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Transpose(Span<T> source, int width, Span<T> destination, Span<T> scratch, Share bands)
    {
        int height = source.Length / width;
        ref T work = ref Scratch<T>.Take(ref scratch, WorkLength)[0];
        for (int band = bands.Start; band < bands.End; band++)
        {
            int row = Start(band, height);
            for (int register = 0; register < Cover(width); register++)
            {
                int column = Start(register, width);
                Transpose(ref source[(row * width) + column], width, ref destination[(column * height) + row], height, ref work);
            }
        }
    }

    /// <summary>Transposes one tile, unchecked. Zipping the top half of the rows with the bottom half log₂(side) times does it.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Transpose(ref T source, nint sourceStride, ref T destination, nint destinationStride, ref T work)
    {
        if (V.Count == 1)
        {
            destination = source;
            return;
        }

        if (typeof(T) == typeof(double) && V.Count == 4 && Avx.IsSupported)
        {
            TransposeFour(ref Unsafe.As<T, double>(ref source), (nuint)sourceStride, ref Unsafe.As<T, double>(ref destination),
                (nuint)destinationStride);
            return;
        }

        Shuffle<V, T> low = Shuffle<V, T>.ZipLow(), high = Shuffle<V, T>.ZipHigh();
        if (V.Count == 8 && typeof(V) == typeof(Wide<T>))
        {
            TransposeEight(ref source, sourceStride, ref destination, destinationStride, low, high);
            return;
        }

        for (int round = 0; 2 << round <= V.Count; round++)
        {
            bool isLast = 2 << round == V.Count;
            ref T target = ref isLast ? ref destination : ref Unsafe.Add(ref work, (round & 1) * V.Count * V.Count);
            nint targetStride = isLast ? destinationStride : V.Count;
            for (nint row = 0; row < V.Count / 2; row++)
            {
                V top = V.Load(in source, row * sourceStride);
                V bottom = V.Load(in source, (row + (V.Count / 2)) * sourceStride);
                V.Store(low.Of(top, bottom), ref target, 2 * row * targetStride);
                V.Store(high.Of(top, bottom), ref target, ((2 * row) + 1) * targetStride);
            }

            source = ref target;
            sourceStride = targetStride;
        }
    }

    /// <summary>The same three rounds without leaving the registers, of which AVX-512 has enough.</summary>
    [MethodImpl(Jit.Inline)]
    private static void TransposeEight(ref T source, nint from, ref T destination, nint to, Shuffle<V, T> low, Shuffle<V, T> high)
    {
        V a = V.Load(in source, 0), b = V.Load(in source, from), c = V.Load(in source, 2 * from), d = V.Load(in source, 3 * from);
        V e = V.Load(in source, 4 * from), f = V.Load(in source, 5 * from);
        V g = V.Load(in source, 6 * from), h = V.Load(in source, 7 * from);
        for (int round = 0; round < 3; round++)
        {
            (a, b, c, d, e, f, g, h) =
                (low.Of(a, e), high.Of(a, e), low.Of(b, f), high.Of(b, f), low.Of(c, g), high.Of(c, g), low.Of(d, h), high.Of(d, h));
        }

        V.Store(a, ref destination, 0);
        V.Store(b, ref destination, to);
        V.Store(c, ref destination, 2 * to);
        V.Store(d, ref destination, 3 * to);
        V.Store(e, ref destination, 4 * to);
        V.Store(f, ref destination, 5 * to);
        V.Store(g, ref destination, 6 * to);
        V.Store(h, ref destination, 7 * to);
    }

    /// <summary>AVX2 needs three instructions for a general shuffle of two registers, but only one for each of these.</summary>
    [MethodImpl(Jit.Inline)]
    private static void TransposeFour(ref double source, nuint sourceStride, ref double destination, nuint destinationStride)
    {
        Vector256<double> a = Vector256.LoadUnsafe(ref source), b = Vector256.LoadUnsafe(ref source, sourceStride);
        Vector256<double> c = Vector256.LoadUnsafe(ref source, 2 * sourceStride), d = Vector256.LoadUnsafe(ref source, 3 * sourceStride);
        Vector256<double> topEvens = Avx.UnpackLow(a, b), topOdds = Avx.UnpackHigh(a, b);
        Vector256<double> bottomEvens = Avx.UnpackLow(c, d), bottomOdds = Avx.UnpackHigh(c, d);
        const byte LowHalves = 0x20, HighHalves = 0x31;
        Avx.Permute2x128(topEvens, bottomEvens, LowHalves).StoreUnsafe(ref destination);
        Avx.Permute2x128(topOdds, bottomOdds, LowHalves).StoreUnsafe(ref destination, destinationStride);
        Avx.Permute2x128(topEvens, bottomEvens, HighHalves).StoreUnsafe(ref destination, 2 * destinationStride);
        Avx.Permute2x128(topOdds, bottomOdds, HighHalves).StoreUnsafe(ref destination, 3 * destinationStride);
    }
}
