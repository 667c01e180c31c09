using System.Runtime.InteropServices;

namespace HpSparse.Kernels;

/// <summary>The loops with which greedy methods choose columns.</summary>
internal static class Ranking<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The first of the entries that are largest in size; −1 if all are zero.</summary>
    [MethodImpl(Jit.Inline)]
    public static int IndexOfLargest(ReadOnlySpan<T> values)
    {
        // A value that is absent has index −1, which as an unsigned number loses to any other.
        T peak = Vectors<T>.MaxAbs(values);
        return peak > T.Zero ? (int)Math.Min((uint)IndexOf(values, peak), (uint)IndexOf(values, -peak)) : -1;
    }

    /// <summary>
    /// The first entry with these very bits, or −1. The framework searches integers with vectors, and floating-point numbers without.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static int IndexOf(ReadOnlySpan<T> values, T value) => typeof(T) == typeof(float)
        ? MemoryMarshal.Cast<T, int>(values).IndexOf(Unsafe.BitCast<T, int>(value))
        : MemoryMarshal.Cast<T, long>(values).IndexOf(Unsafe.BitCast<T, long>(value));

    /// <summary>sums += weight·x².</summary>
    [MethodImpl(Jit.Inline)]
    public static void AddSquares(ReadOnlySpan<T> x, Span<T> sums, double weight = 1) => Vectors<T>.AddProducts(weight, x, x, sums);

    /// <summary>
    /// Fills <paramref name="indices"/> with the places of the largest
    /// entries that are not zero, largest first, and returns the filled part.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static Span<int> Largest(ReadOnlySpan<T> values, Span<int> indices)
    {
        int count = 0, next = 0;
        for (; next < values.Length && count < indices.Length; next++)
        {
            if (values[next] != T.Zero)
            {
                indices[count++] = next;
            }
        }

        // A heap with the smallest on top keeps the best so far, and then sorts them.
        Span<int> heap = indices[..count];
        for (int i = (count / 2) - 1; i >= 0; i--)
        {
            SiftDown(values, heap, i);
        }

        for (; next < values.Length && count > 0; next++)
        {
            if (T.Abs(values[next]) > T.Abs(values[heap[0]]))
            {
                heap[0] = next;
                SiftDown(values, heap, 0);
            }
        }

        for (int end = count - 1; end > 0; end--)
        {
            (heap[0], heap[end]) = (heap[end], heap[0]);
            SiftDown(values, heap[..end], 0);
        }

        return heap;
    }

    [MethodImpl(Jit.Hot)]
    private static void SiftDown(ReadOnlySpan<T> values, Span<int> heap, int at)
    {
        for (int child = (2 * at) + 1; child < heap.Length; at = child, child = (2 * at) + 1)
        {
            if (child + 1 < heap.Length && T.Abs(values[heap[child + 1]]) < T.Abs(values[heap[child]]))
            {
                child++;
            }

            if (T.Abs(values[heap[at]]) <= T.Abs(values[heap[child]]))
            {
                return;
            }

            (heap[at], heap[child]) = (heap[child], heap[at]);
        }
    }
}
