using System.Runtime.InteropServices;
using HpSparse.Kernels;

namespace HpSparse.Transforms;

/// <summary>The loops of a filter bank. Outputs fill at least one register and lie apart from the inputs; accesses are unchecked.</summary>
internal static class Lines<V, T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// Two weighted sums of the same two or eight inputs. Input k starts at
    /// offsets[k], in <paramref name="a"/> and <paramref name="b"/> by turns.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Mix(
        ReadOnlySpan<T> a, ReadOnlySpan<T> b, ReadOnlySpan<int> offsets, ReadOnlySpan<T> weights, Span<T> first, Span<T> second)
    {
        // Written out so that every weight stays in a register, which halves the time of a loop over the taps.
        bool isLong = offsets.Length > 2;
        var pair0 = new TapPair(offsets, weights, 0);
        var pair1 = new TapPair(offsets, weights, isLong ? 2 : 0);
        var pair2 = new TapPair(offsets, weights, isLong ? 4 : 0);
        var pair3 = new TapPair(offsets, weights, isLong ? 6 : 0);
        for (int register = 0; register < Tile<V, T>.Cover(first.Length); register++)
        {
            nint i = Tile<V, T>.Start(register, first.Length);
            ref T x = ref Unsafe.Add(ref MemoryMarshal.GetReference(a), i);
            ref T y = ref Unsafe.Add(ref MemoryMarshal.GetReference(b), i);
            V firstSum = V.Zero, secondSum = V.Zero;
            pair0.Add(ref x, ref y, ref firstSum, ref secondSum);
            if (isLong)
            {
                pair1.Add(ref x, ref y, ref firstSum, ref secondSum);
                pair2.Add(ref x, ref y, ref firstSum, ref secondSum);
                pair3.Add(ref x, ref y, ref firstSum, ref secondSum);
            }

            V.Store(firstSum, first, i);
            V.Store(secondSum, second, i);
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Unzip(ReadOnlySpan<T> samples, Span<T> evens, Span<T> odds)
    {
        Shuffle<V, T> even = Shuffle<V, T>.Evens(), odd = Shuffle<V, T>.Odds();
        for (int register = 0; register < Tile<V, T>.Cover(evens.Length); register++)
        {
            nint i = Tile<V, T>.Start(register, evens.Length);
            V a = V.Load(samples, 2 * i), b = V.Load(samples, (2 * i) + V.Count);
            V.Store(even.Of(a, b), evens, i);
            V.Store(odd.Of(a, b), odds, i);
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Zip(ReadOnlySpan<T> evens, ReadOnlySpan<T> odds, Span<T> samples)
    {
        Shuffle<V, T> low = Shuffle<V, T>.ZipLow(), high = Shuffle<V, T>.ZipHigh();
        for (int register = 0; register < Tile<V, T>.Cover(evens.Length); register++)
        {
            nint i = Tile<V, T>.Start(register, evens.Length);
            V a = V.Load(evens, i), b = V.Load(odds, i);
            V.Store(low.Of(a, b), samples, 2 * i);
            V.Store(high.Of(a, b), samples, (2 * i) + V.Count);
        }
    }

    /// <summary>An index that is less than one period outside a line, brought inside.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Wrap(int index, int period) => index < 0 ? index + period : index >= period ? index - period : index;

    [MethodImpl(Jit.Hot)]
    public static void ReadWrapped(ReadOnlySpan<T> line, int start, Span<T> window)
    {
        for (start = Wrap(start, line.Length); !window.IsEmpty; start = 0)
        {
            int count = Math.Min(window.Length, line.Length - start);
            line.Slice(start, count).CopyTo(window);
            window = window[count..];
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void WriteWrapped(ReadOnlySpan<T> window, Span<T> line, int start)
    {
        start = Wrap(start, line.Length);
        int count = Math.Min(window.Length, line.Length - start);
        window[..count].CopyTo(line[start..]);
        window[count..].CopyTo(line);
    }

    /// <summary>Inputs k and k + 1 of <see cref="Mix"/>.</summary>
    [method: MethodImpl(Jit.Inline)]
    private readonly struct TapPair(ReadOnlySpan<int> offsets, ReadOnlySpan<T> weights, int k)
    {
        private readonly nint _xOffset = offsets[k];
        private readonly nint _yOffset = offsets[k + 1];
        private readonly V _xFirst = V.Broadcast(weights[2 * k]);
        private readonly V _xSecond = V.Broadcast(weights[(2 * k) + 1]);
        private readonly V _yFirst = V.Broadcast(weights[(2 * k) + 2]);
        private readonly V _ySecond = V.Broadcast(weights[(2 * k) + 3]);

        [MethodImpl(Jit.Inline)]
        public void Add(ref T a, ref T b, ref V first, ref V second)
        {
            V x = V.Load(in a, _xOffset), y = V.Load(in b, _yOffset);
            first = V.MultiplyAdd(y, _yFirst, V.MultiplyAdd(x, _xFirst, first));
            second = V.MultiplyAdd(y, _ySecond, V.MultiplyAdd(x, _xSecond, second));
        }
    }
}
