using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace HpSparse.Kernels;

/// <summary>512-bit lanes. <see cref="Vector{T}"/> stays at 256 bits on AVX-512 unless the host opts in, which a library cannot.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct Wide<T>(Vector512<T> value) : ILanes<Wide<T>, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public readonly Vector512<T> Value = value;

    public static int Count => Vector512<T>.Count;

    public static Wide<T> Zero => new(Vector512<T>.Zero);

    [MethodImpl(Jit.Inline)]
    public static Wide<T> operator +(Wide<T> left, Wide<T> right) => new(left.Value + right.Value);

    [MethodImpl(Jit.Inline)]
    public static Wide<T> operator -(Wide<T> left, Wide<T> right) => new(left.Value - right.Value);

    [MethodImpl(Jit.Inline)]
    public static Wide<T> operator *(Wide<T> left, Wide<T> right) => new(left.Value * right.Value);

    [MethodImpl(Jit.Inline)]
    public static Wide<T> operator /(Wide<T> left, Wide<T> right) => new(left.Value / right.Value);

    [MethodImpl(Jit.Inline)]
    public static int Whole(int length) => length & -Count;

    [MethodImpl(Jit.Inline)]
    public static Wide<T> Broadcast(T value) => new(Vector512.Create(value));

    [MethodImpl(Jit.Inline)]
    public static Wide<T> Load(ReadOnlySpan<T> source, nint index) => new(Vector512.LoadUnsafe(in MemoryMarshal.GetReference(source), (nuint)index));

    [MethodImpl(Jit.Inline)]
    public static Wide<T> Load(ref readonly T source, nint index) => new(Vector512.LoadUnsafe(in source, (nuint)index));

    [MethodImpl(Jit.Inline)]
    public static void Store(Wide<T> value, Span<T> destination, nint index) => value.Value.StoreUnsafe(ref MemoryMarshal.GetReference(destination), (nuint)index);

    [MethodImpl(Jit.Inline)]
    public static void Store(Wide<T> value, ref T destination, nint index) => value.Value.StoreUnsafe(ref destination, (nuint)index);

    [MethodImpl(Jit.Inline)]
    public static Wide<T> MultiplyAdd(Wide<T> left, Wide<T> right, Wide<T> addend) => new(typeof(T) == typeof(float)
        ? Vector512.MultiplyAddEstimate(left.Value.As<T, float>(), right.Value.As<T, float>(), addend.Value.As<T, float>()).As<float, T>()
        : Vector512.MultiplyAddEstimate(left.Value.As<T, double>(), right.Value.As<T, double>(), addend.Value.As<T, double>()).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Wide<T> Abs(Wide<T> value) => new(Vector512.Abs(value.Value));

    [MethodImpl(Jit.Inline)]
    public static Wide<T> Max(Wide<T> left, Wide<T> right) => new(Vector512.MaxNative(left.Value, right.Value));

    [MethodImpl(Jit.Inline)]
    public static Wide<T> TimesSign(Wide<T> value, Wide<T> sign) => new(Vector512.ConditionalSelect(
        Vector512.Equals(sign.Value, Vector512<T>.Zero),
        Vector512<T>.Zero,
        value.Value ^ (sign.Value & Vector512.Create(T.NegativeZero))));

    [MethodImpl(Jit.Inline)]
    public static Wide<T> IfLess(Wide<T> left, Wide<T> right, Wide<T> then, Wide<T> otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(left.Value, right.Value), then.Value, otherwise.Value));

    [MethodImpl(Jit.Inline)]
    public static Wide<T> ShiftIntoExponent(Wide<T> value) => new(typeof(T) == typeof(float)
        ? (value.Value.As<T, int>() << 23).As<int, T>()
        : (value.Value.As<T, long>() << 52).As<long, T>());

    [MethodImpl(Jit.Inline)]
    public static T Sum(Wide<T> value) => Fold(value.Value.GetLower() + value.Value.GetUpper());

    [MethodImpl(Jit.Inline)]
    public static T Lane(Wide<T> value, int index) => value.Value[index];

    // Halving twice takes fewer shuffles than Vector512.Sum, which sums each quarter on its own.
    [MethodImpl(Jit.Inline)]
    private static T Fold(Vector256<T> half) => Vector128.Sum(half.GetLower() + half.GetUpper());
}
