using System.Runtime.InteropServices;

namespace HpSparse.Kernels;

/// <summary>Inner products of vectors of 16-bit integers, which are packed two to an int.</summary>
internal static class PairProducts
{
    /// <summary>How many vectors make a panel. It holds the first pair of each, then the second of each, and so on.</summary>
    public static int PanelWidth => 4 * (Jit.IsWide ? WidePairs.Count : Vector.IsHardwareAccelerated ? NativePairs.Count : 1);

    /// <summary>The inner product of x with each vector of a panel, times that vector's scale. It must fit an int.</summary>
    /// <param name="panel">The panel.</param>
    /// <param name="scales">One for each of its vectors.</param>
    /// <param name="x">The vector.</param>
    /// <param name="products">Receives its products.</param>
    /// <param name="second">Empty, or another such vector, for which the panel is not read again.</param>
    /// <param name="secondProducts">Receives its products.</param>
    [MethodImpl(Jit.Inline)]
    public static void Multiply(
        ReadOnlySpan<int> panel, ReadOnlySpan<float> scales, ReadOnlySpan<int> x, Span<float> products,
        ReadOnlySpan<int> second = default, Span<float> secondProducts = default)
    {
        if (Jit.IsWide)
        {
            Multiply<WidePairs>(panel, scales, x, products, second, secondProducts);
        }
        else if (Vector.IsHardwareAccelerated)
        {
            Multiply<NativePairs>(panel, scales, x, products, second, secondProducts);
        }
        else
        {
            Multiply<ScalarPairs>(panel, scales, x, products, second, secondProducts);
        }
    }

    /// <summary>Rounds numbers that fit to the nearest 16-bit integers.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Round(ReadOnlySpan<float> x, Span<short> rounded)
    {
        int i = 0;
        for (; Vector.IsHardwareAccelerated && i <= x.Length - Vector<short>.Count; i += Vector<short>.Count)
        {
            Vector<float> lower = Vector.Round(new Vector<float>(x[i..]));
            Vector<float> upper = Vector.Round(new Vector<float>(x[(i + Vector<float>.Count)..]));
            Vector.Narrow(Vector.ConvertToInt32Native(lower), Vector.ConvertToInt32Native(upper)).CopyTo(rounded[i..]);
        }

        for (; i < x.Length; i++)
        {
            rounded[i] = (short)MathF.Round(x[i]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Multiply<V>(
        ReadOnlySpan<int> panel, ReadOnlySpan<float> scales, ReadOnlySpan<int> x, Span<float> products,
        ReadOnlySpan<int> second, Span<float> secondProducts)
        where V : struct, IPairLanes<V>
    {
        ref int pairs = ref MemoryMarshal.GetReference(panel[..(x.Length * 4 * V.Count)]);
        V sum0 = default, sum1 = default, sum2 = default, sum3 = default;
        if (second.IsEmpty)
        {
            foreach (int pair in x)
            {
                V weights = V.Broadcast(pair);
                sum0 = V.MultiplyAdd(weights, V.Load(in pairs, 0), sum0);
                sum1 = V.MultiplyAdd(weights, V.Load(in pairs, V.Count), sum1);
                sum2 = V.MultiplyAdd(weights, V.Load(in pairs, 2 * V.Count), sum2);
                sum3 = V.MultiplyAdd(weights, V.Load(in pairs, 3 * V.Count), sum3);
                pairs = ref Unsafe.Add(ref pairs, 4 * V.Count);
            }
        }
        else
        {
            second = second[..x.Length];
            V other0 = default, other1 = default, other2 = default, other3 = default;
            for (int i = 0; i < x.Length; i++)
            {
                V weights = V.Broadcast(x[i]), others = V.Broadcast(second[i]), entries = V.Load(in pairs, 0);
                (sum0, other0) = (V.MultiplyAdd(weights, entries, sum0), V.MultiplyAdd(others, entries, other0));
                entries = V.Load(in pairs, V.Count);
                (sum1, other1) = (V.MultiplyAdd(weights, entries, sum1), V.MultiplyAdd(others, entries, other1));
                entries = V.Load(in pairs, 2 * V.Count);
                (sum2, other2) = (V.MultiplyAdd(weights, entries, sum2), V.MultiplyAdd(others, entries, other2));
                entries = V.Load(in pairs, 3 * V.Count);
                (sum3, other3) = (V.MultiplyAdd(weights, entries, sum3), V.MultiplyAdd(others, entries, other3));
                pairs = ref Unsafe.Add(ref pairs, 4 * V.Count);
            }

            Store(other0, other1, other2, other3, scales, secondProducts);
        }

        Store(sum0, sum1, sum2, sum3, scales, products);
    }

    [MethodImpl(Jit.Inline)]
    private static void Store<V>(V sum0, V sum1, V sum2, V sum3, ReadOnlySpan<float> scales, Span<float> products)
        where V : struct, IPairLanes<V>
    {
        ref float scale = ref MemoryMarshal.GetReference(scales[..(4 * V.Count)]);
        ref float product = ref MemoryMarshal.GetReference(products[..(4 * V.Count)]);
        V.StoreScaled(sum0, in scale, ref product, 0);
        V.StoreScaled(sum1, in scale, ref product, V.Count);
        V.StoreScaled(sum2, in scale, ref product, 2 * V.Count);
        V.StoreScaled(sum3, in scale, ref product, 3 * V.Count);
    }
}
