using HpSparse.Kernels;

namespace HpSparse.Transforms;

/// <summary>Squares of one register a side, by which matrices are transposed.</summary>
internal static class Tile<V, T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>How much room <see cref="Transpose"/> works in.</summary>
    public static int WorkLength => 2 * V.Count * V.Count;

    /// <summary>How many registers cover <paramref name="length"/> elements.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Cover(int length) => (length + V.Count - 1) / V.Count;

    /// <summary>Where one of those registers starts. The last moves back to stay inside.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Start(int register, int length) => Math.Min(register * V.Count, length - V.Count);

    /// <summary>Transposes one tile, unchecked. Zipping the top half of the rows with the bottom half log₂(side) times does it.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Transpose(ref T source, nint sourceStride, ref T destination, nint destinationStride, ref T work)
    {
        if (V.Count == 1)
        {
            destination = source;
            return;
        }

        Shuffle<V, T> low = Shuffle<V, T>.ZipLow(), high = Shuffle<V, T>.ZipHigh();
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
}
