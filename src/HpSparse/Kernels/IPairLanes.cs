using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HpSparse.Kernels;

/// <summary>
/// A register of 32-bit integers, each of which can also be read as a
/// pair of 16-bit ones. It is used as <see cref="ILanes{TSelf, T}"/> is.
/// </summary>
internal interface IPairLanes<TSelf>
    where TSelf : struct, IPairLanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf Broadcast(int pair);

    static abstract TSelf Load(ref readonly int pairs, nint index);

    /// <summary>In each lane, the addend plus the inner product of two pairs.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    /// <summary>Stores each lane as a float, times a scale.</summary>
    static abstract void StoreScaled(TSelf value, ref readonly float scales, ref float destination, nint index);
}

[method: MethodImpl(Jit.Inline)]
internal readonly struct WidePairs(Vector512<int> value) : IPairLanes<WidePairs>
{
    private readonly Vector512<int> _value = value;

    public static int Count => Vector512<int>.Count;

    [MethodImpl(Jit.Inline)]
    public static WidePairs Broadcast(int pair) => new(Vector512.Create(pair));

    [MethodImpl(Jit.Inline)]
    public static WidePairs Load(ref readonly int pairs, nint index) => new(Vector512.LoadUnsafe(in pairs, (nuint)index));

    [MethodImpl(Jit.Inline)]
    public static WidePairs MultiplyAdd(WidePairs left, WidePairs right, WidePairs addend) =>
        new(addend._value + Avx512BW.MultiplyAddAdjacent(left._value.AsInt16(), right._value.AsInt16()));

    [MethodImpl(Jit.Inline)]
    public static void StoreScaled(WidePairs value, ref readonly float scales, ref float destination, nint index) =>
        (Vector512.ConvertToSingle(value._value) * Vector512.LoadUnsafe(in scales, (nuint)index)).StoreUnsafe(
            ref destination, (nuint)index);
}

[method: MethodImpl(Jit.Inline)]
internal readonly struct NativePairs(Vector<int> value) : IPairLanes<NativePairs>
{
    private readonly Vector<int> _value = value;

    public static int Count => Vector<int>.Count;

    [MethodImpl(Jit.Inline)]
    public static NativePairs Broadcast(int pair) => new(Vector.Create(pair));

    [MethodImpl(Jit.Inline)]
    public static NativePairs Load(ref readonly int pairs, nint index) => new(Vector.LoadUnsafe(in pairs, (nuint)index));

    [MethodImpl(Jit.Inline)]
    public static NativePairs MultiplyAdd(NativePairs left, NativePairs right, NativePairs addend)
    {
        Vector<int> x = left._value, y = right._value;
        if (Avx2.IsSupported && Count == Vector256<int>.Count)
        {
            return new(addend._value + Avx2.MultiplyAddAdjacent(x.AsVector256().AsInt16(), y.AsVector256().AsInt16()).AsVector());
        }

        return new(addend._value + ((x << 16 >> 16) * (y << 16 >> 16)) + ((x >> 16) * (y >> 16)));
    }

    [MethodImpl(Jit.Inline)]
    public static void StoreScaled(NativePairs value, ref readonly float scales, ref float destination, nint index) =>
        (Vector.ConvertToSingle(value._value) * Vector.LoadUnsafe(in scales, (nuint)index)).StoreUnsafe(ref destination, (nuint)index);
}

[method: MethodImpl(Jit.Inline)]
internal readonly struct ScalarPairs(int value) : IPairLanes<ScalarPairs>
{
    private readonly int _value = value;

    public static int Count => 1;

    [MethodImpl(Jit.Inline)]
    public static ScalarPairs Broadcast(int pair) => new(pair);

    [MethodImpl(Jit.Inline)]
    public static ScalarPairs Load(ref readonly int pairs, nint index) => new(Unsafe.Add(ref Unsafe.AsRef(in pairs), index));

    [MethodImpl(Jit.Inline)]
    public static ScalarPairs MultiplyAdd(ScalarPairs left, ScalarPairs right, ScalarPairs addend)
    {
        int x = left._value, y = right._value;
        return new(addend._value + ((short)x * (short)y) + ((x >> 16) * (y >> 16)));
    }

    [MethodImpl(Jit.Inline)]
    public static void StoreScaled(ScalarPairs value, ref readonly float scales, ref float destination, nint index) =>
        Unsafe.Add(ref destination, index) = value._value * Unsafe.Add(ref Unsafe.AsRef(in scales), index);
}
