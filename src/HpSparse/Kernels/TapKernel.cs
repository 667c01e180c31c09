using System.Runtime.InteropServices;

namespace HpSparse.Kernels;

/// <summary>A filter whose taps lie anywhere: a weighted sum of shifted copies of one signal.</summary>
internal static class TapKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>sums[i] += Σⱼ weights[j] · source[origin + offsets[j] + i], in that order. The sums must be whole cache lines.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Add(ReadOnlySpan<T> weights, ReadOnlySpan<int> offsets, ReadOnlySpan<T> source, int origin, Span<T> sums)
    {
        weights = weights[..offsets.Length];
        foreach (int offset in offsets)
        {
            // The loops do not check their loads.
            _ = source.Slice(origin + offset, sums.Length);
        }

        if (Jit.IsWide)
        {
            Add<Wide<T>>(weights, offsets, source, origin, sums);
        }
        else if (Vector.IsHardwareAccelerated)
        {
            Add<Native<T>>(weights, offsets, source, origin, sums);
        }
        else
        {
            Add<Scalar<T>>(weights, offsets, source, origin, sums);
        }
    }

    /// <summary>Eight registers at a time share each tap, and hide the latency of the sums.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Add<V>(ReadOnlySpan<T> weights, ReadOnlySpan<int> offsets, ReadOnlySpan<T> source, nint origin, Span<T> sums)
        where V : struct, ILanes<V, T>
    {
        nint four = 4 * V.Count, i = 0;
        for (; i + (2 * four) <= sums.Length; i += 2 * four)
        {
            Four<V> low = new(sums, i), high = new(sums, i + four);
            for (int j = 0; j < weights.Length; j++)
            {
                ref T copy = ref Unsafe.Add(ref MemoryMarshal.GetReference(source), origin + i + offsets[j]);
                V weight = V.Broadcast(weights[j]);
                low.Add(weight, ref copy, 0);
                high.Add(weight, ref copy, 4 * V.Count);
            }

            low.Store(sums, i);
            high.Store(sums, i + four);
        }

        if (i + four <= sums.Length)
        {
            Four<V> rest = new(sums, i);
            for (int j = 0; j < weights.Length; j++)
            {
                rest.Add(V.Broadcast(weights[j]), ref Unsafe.Add(ref MemoryMarshal.GetReference(source), origin + i + offsets[j]), 0);
            }

            rest.Store(sums, i);
            i += four;
        }

        for (; i < sums.Length; i += V.Count)
        {
            V sum = V.Load(sums, i);
            for (int j = 0; j < weights.Length; j++)
            {
                sum = V.MultiplyAdd(V.Broadcast(weights[j]), V.Load(source, origin + i + offsets[j]), sum);
            }

            V.Store(sum, sums, i);
        }
    }

    /// <summary>The sums of four registers in a row.</summary>
    [method: MethodImpl(Jit.Inline)]
    private struct Four<V>(ReadOnlySpan<T> sums, nint start)
        where V : struct, ILanes<V, T>
    {
        private V _a = V.Load(sums, start);
        private V _b = V.Load(sums, start + V.Count);
        private V _c = V.Load(sums, start + (2 * V.Count));
        private V _d = V.Load(sums, start + (3 * V.Count));

        [MethodImpl(Jit.Inline)]
        public void Add(V weight, ref T source, nint index)
        {
            _a = V.MultiplyAdd(weight, in source, index, _a);
            _b = V.MultiplyAdd(weight, in source, index + V.Count, _b);
            _c = V.MultiplyAdd(weight, in source, index + (2 * V.Count), _c);
            _d = V.MultiplyAdd(weight, in source, index + (3 * V.Count), _d);
        }

        [MethodImpl(Jit.Inline)]
        public readonly void Store(Span<T> sums, nint start)
        {
            V.Store(_a, sums, start);
            V.Store(_b, sums, start + V.Count);
            V.Store(_c, sums, start + (2 * V.Count));
            V.Store(_d, sums, start + (3 * V.Count));
        }
    }
}
