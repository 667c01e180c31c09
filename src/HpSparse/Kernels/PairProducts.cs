using System.Runtime.InteropServices;

namespace HpSparse.Kernels;

/// <summary>Inner products of vectors of 16-bit integers, which are packed two to an int.</summary>
internal static class PairProducts
{
    /// <summary>How many vectors make a panel. It holds the first pair of each, then the second of each, and so on.</summary>
    public static int PanelWidth => 4 * (Jit.IsWide ? WidePairs.Count : Vector.IsHardwareAccelerated ? NativePairs.Count : 1);

    /// <summary>The inner product of x with each vector of a panel, times that vector's scale. It must fit an int.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Multiply(ReadOnlySpan<int> panel, ReadOnlySpan<int> x, ReadOnlySpan<float> scales, Span<float> products)
    {
        if (Jit.IsWide)
        {
            Multiply<WidePairs>(panel, x, scales, products);
        }
        else if (Vector.IsHardwareAccelerated)
        {
            Multiply<NativePairs>(panel, x, scales, products);
        }
        else
        {
            Multiply<ScalarPairs>(panel, x, scales, products);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Multiply<V>(ReadOnlySpan<int> panel, ReadOnlySpan<int> x, ReadOnlySpan<float> scales, Span<float> products)
        where V : struct, IPairLanes<V>
    {
        ref int pairs = ref MemoryMarshal.GetReference(panel[..(x.Length * 4 * V.Count)]);
        V sum0 = default, sum1 = default, sum2 = default, sum3 = default;
        foreach (int pair in x)
        {
            V weights = V.Broadcast(pair);
            sum0 = V.MultiplyAdd(weights, in pairs, 0, sum0);
            sum1 = V.MultiplyAdd(weights, in pairs, V.Count, sum1);
            sum2 = V.MultiplyAdd(weights, in pairs, 2 * V.Count, sum2);
            sum3 = V.MultiplyAdd(weights, in pairs, 3 * V.Count, sum3);
            pairs = ref Unsafe.Add(ref pairs, 4 * V.Count);
        }

        ref float scale = ref MemoryMarshal.GetReference(scales[..(4 * V.Count)]);
        ref float product = ref MemoryMarshal.GetReference(products[..(4 * V.Count)]);
        V.StoreScaled(sum0, in scale, ref product, 0);
        V.StoreScaled(sum1, in scale, ref product, V.Count);
        V.StoreScaled(sum2, in scale, ref product, 2 * V.Count);
        V.StoreScaled(sum3, in scale, ref product, 3 * V.Count);
    }
}
