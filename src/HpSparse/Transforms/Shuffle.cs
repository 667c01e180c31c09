using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using HpSparse.Kernels;

namespace HpSparse.Transforms;

/// <summary>A choice of lanes from two registers laid end to end. Create it outside the loop that applies it.</summary>
/// <remarks>It moves 32-bit words, two for each double, so one instruction serves both precisions.</remarks>
internal readonly struct Shuffle<V, T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly V _words;

    /// <summary>Lane i takes lane start + ⌊i/2⌋·pairStep + (i mod 2)·oddStep.</summary>
    [MethodImpl(Jit.Inline)]
    private Shuffle(int start, int pairStep, int oddStep)
    {
        int shift = Unsafe.SizeOf<T>() / 8;
        if (typeof(V) == typeof(Wide<T>))
        {
            Vector512<int> lane = Vector512<int>.Indices >> shift;
            Vector512<int> source = Vector512.Create(start) + ((lane >> 1) * pairStep) + ((lane & Vector512<int>.One) * oddStep);
            Vector512<int> words = ((source - lane) << shift) + Vector512<int>.Indices;
            _words = Unsafe.BitCast<Wide<T>, V>(new(words.As<int, T>()));
        }
        else if (typeof(V) == typeof(Native<T>))
        {
            Vector<int> lane = Vector<int>.Indices >> shift;
            Vector<int> source = Vector.Create(start) + ((lane >> 1) * pairStep) + ((lane & Vector<int>.One) * oddStep);
            Vector<int> words = ((source - lane) << shift) + Vector<int>.Indices;
            _words = Unsafe.BitCast<Native<T>, V>(new(words.As<int, T>()));
        }
        else
        {
            _words = V.Broadcast(Real<T>.From(start));
        }
    }

    /// <summary>a₀ a₂ … b₀ b₂ …</summary>
    [MethodImpl(Jit.Inline)]
    public static Shuffle<V, T> Evens() => new(0, 4, 2);

    /// <summary>a₁ a₃ … b₁ b₃ …</summary>
    [MethodImpl(Jit.Inline)]
    public static Shuffle<V, T> Odds() => new(1, 4, 2);

    /// <summary>The first half of a₀ b₀ a₁ b₁ …</summary>
    [MethodImpl(Jit.Inline)]
    public static Shuffle<V, T> ZipLow() => new(0, 1, V.Count);

    /// <summary>The second half of a₀ b₀ a₁ b₁ …</summary>
    [MethodImpl(Jit.Inline)]
    public static Shuffle<V, T> ZipHigh() => new((V.Count + 1) / 2, 1, V.Count);

    /// <summary>… a₂ a₁ a₀</summary>
    [MethodImpl(Jit.Inline)]
    public static Shuffle<V, T> Reverse() => new(V.Count - 1, -2, -1);

    [MethodImpl(Jit.Inline)]
    public V Of(V a) => Of(a, a);

    [MethodImpl(Jit.Inline)]
    public V Of(V a, V b)
    {
        if (typeof(V) == typeof(Wide<T>))
        {
            return Unsafe.BitCast<Wide<T>, V>(new(Avx512F.PermuteVar16x32x2(
                Unsafe.BitCast<V, Wide<T>>(a).Value.AsSingle(),
                Unsafe.BitCast<V, Wide<T>>(_words).Value.AsInt32(),
                Unsafe.BitCast<V, Wide<T>>(b).Value.AsSingle()).As<float, T>()));
        }

        if (typeof(V) == typeof(Native<T>))
        {
            return Unsafe.BitCast<Native<T>, V>(new(Pick(
                Unsafe.BitCast<V, Native<T>>(a).Value.As<T, int>(),
                Unsafe.BitCast<V, Native<T>>(b).Value.As<T, int>(),
                Unsafe.BitCast<V, Native<T>>(_words).Value.As<T, int>()).As<int, T>()));
        }

        return V.Sum(_words) == T.Zero ? a : b;
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<int> Pick(Vector<int> a, Vector<int> b, Vector<int> words)
    {
        Vector<int> within = words & Vector.Create(Vector<int>.Count - 1);
        return Vector.ConditionalSelect(Vector.Equals(words, within), Pick(a, within), Pick(b, within));
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<int> Pick(Vector<int> value, Vector<int> words) => Vector<int>.Count == Vector256<int>.Count
        ? Vector256.ShuffleNative(value.AsVector256(), words.AsVector256()).AsVector()
        : Vector128.ShuffleNative(value.AsVector128(), words.AsVector128()).AsVector();
}
