using HpSparse.Kernels;
using HpSparse.Threading;

namespace HpSparse.Transforms;

/// <summary>
/// The order in which <see cref="FoldedCosine{V, T}"/> takes samples: z[m] = x[4m] + ix[4m+2] and z[N/2−1−m] = x[4m+3] + ix[4m+1].
/// </summary>
internal static class Folding<V, T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Jit.Hot)]
    public static void Fold(ReadOnlySpan<T> signal, Span<T> re, Span<T> im, Share registers)
    {
        int quarter = signal.Length / 4;
        Shuffle<V, T> evens = Shuffle<V, T>.Evens(), odds = Shuffle<V, T>.Odds(), reverse = Shuffle<V, T>.Reverse();
        for (int register = registers.Start; register < registers.End; register++)
        {
            nint m = Tile<V, T>.Start(register, quarter), mirror = (2 * quarter) - V.Count - m;
            V a = V.Load(signal, 4 * m), b = V.Load(signal, (4 * m) + V.Count);
            V c = V.Load(signal, (4 * m) + (2 * V.Count)), d = V.Load(signal, (4 * m) + (3 * V.Count));
            V firstEvens = evens.Of(a, b), lastEvens = evens.Of(c, d);
            V firstOdds = odds.Of(a, b), lastOdds = odds.Of(c, d);
            V.Store(evens.Of(firstEvens, lastEvens), re, m);
            V.Store(odds.Of(firstEvens, lastEvens), im, m);
            V.Store(reverse.Of(odds.Of(firstOdds, lastOdds)), re, mirror);
            V.Store(reverse.Of(evens.Of(firstOdds, lastOdds)), im, mirror);
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Unfold(ReadOnlySpan<T> re, ReadOnlySpan<T> im, Span<T> signal, Share registers)
    {
        int quarter = signal.Length / 4;
        Shuffle<V, T> low = Shuffle<V, T>.ZipLow(), high = Shuffle<V, T>.ZipHigh(), reverse = Shuffle<V, T>.Reverse();
        for (int register = registers.Start; register < registers.End; register++)
        {
            nint m = Tile<V, T>.Start(register, quarter), mirror = (2 * quarter) - V.Count - m;
            V zeroth = V.Load(re, m), second = V.Load(im, m);
            V third = reverse.Of(V.Load(re, mirror)), first = reverse.Of(V.Load(im, mirror));
            V firstEvens = low.Of(zeroth, second), lastEvens = high.Of(zeroth, second);
            V firstOdds = low.Of(first, third), lastOdds = high.Of(first, third);
            V.Store(low.Of(firstEvens, firstOdds), signal, 4 * m);
            V.Store(high.Of(firstEvens, firstOdds), signal, (4 * m) + V.Count);
            V.Store(low.Of(lastEvens, lastOdds), signal, (4 * m) + (2 * V.Count));
            V.Store(high.Of(lastEvens, lastOdds), signal, (4 * m) + (3 * V.Count));
        }
    }
}
