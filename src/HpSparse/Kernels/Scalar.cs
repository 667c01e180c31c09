using System.Diagnostics;
using System.Runtime.InteropServices;

namespace HpSparse.Kernels;

/// <summary>One lane: the tail of every kernel, and all of it on hardware without vectors.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct Scalar<T>(T value) : ILanes<Scalar<T>, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public readonly T Value = value;

    public static int Count => 1;

    public static Scalar<T> Zero => default;

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> operator +(Scalar<T> left, Scalar<T> right) => new(left.Value + right.Value);

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> operator -(Scalar<T> left, Scalar<T> right) => new(left.Value - right.Value);

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> operator *(Scalar<T> left, Scalar<T> right) => new(left.Value * right.Value);

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> operator /(Scalar<T> left, Scalar<T> right) => new(left.Value / right.Value);

    [MethodImpl(Jit.Inline)]
    public static int Whole(int length) => length;

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> Broadcast(T value) => new(value);

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> Load(ReadOnlySpan<T> source, nint index) => new(Unsafe.Add(ref MemoryMarshal.GetReference(source), index));

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> Load(ref readonly T source, nint index) => new(Unsafe.Add(ref Unsafe.AsRef(in source), index));

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> LoadSingle(ReadOnlySpan<float> source, nint index) =>
        new(Real<T>.From(Unsafe.Add(ref MemoryMarshal.GetReference(source), index)));

    [MethodImpl(Jit.Inline)]
    public static void StoreSingle(Scalar<T> value, Span<float> destination, nint index) =>
        Unsafe.Add(ref MemoryMarshal.GetReference(destination), index) = (float)Real<T>.ToDouble(value.Value);

    [MethodImpl(Jit.Inline)]
    public static void Store(Scalar<T> value, Span<T> destination, nint index) =>
        Unsafe.Add(ref MemoryMarshal.GetReference(destination), index) = value.Value;

    [MethodImpl(Jit.Inline)]
    public static void Store(Scalar<T> value, ref T destination, nint index) => Unsafe.Add(ref destination, index) = value.Value;

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> MultiplyAdd(Scalar<T> left, Scalar<T> right, Scalar<T> addend) =>
        new(T.MultiplyAddEstimate(left.Value, right.Value, addend.Value));

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> MultiplyAdd(Scalar<T> left, ref readonly T right, nint index, Scalar<T> addend) =>
        MultiplyAdd(left, Load(in right, index), addend);

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> Multiply(Scalar<T> left, ref readonly T right, nint index) => left * Load(in right, index);

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> Abs(Scalar<T> value) => new(T.Abs(value.Value));

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> Max(Scalar<T> left, Scalar<T> right) => new(T.MaxNative(left.Value, right.Value));

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> Sign(Scalar<T> value) => new(value.Value == T.Zero ? T.Zero : T.CopySign(T.One, value.Value));

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> Saturate(Scalar<T> value) => new(T.MinNative(T.MaxNative(value.Value, -T.One), T.One));

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> IfLess(Scalar<T> left, Scalar<T> right, Scalar<T> then, Scalar<T> otherwise) =>
        left.Value < right.Value ? then : otherwise;

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> Sqrt(Scalar<T> value) => new(T.Sqrt(value.Value));

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> SwapPairs(Scalar<T> value) => throw new UnreachableException();

    [MethodImpl(Jit.Inline)]
    public static uint NonZeros(Scalar<T> value) => value.Value == T.Zero ? 0u : 1u;

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> ShiftIntoExponent(Scalar<T> value) => new(typeof(T) == typeof(float)
        ? Unsafe.BitCast<int, T>(Unsafe.BitCast<T, int>(value.Value) << 23)
        : Unsafe.BitCast<long, T>(Unsafe.BitCast<T, long>(value.Value) << 52));

    [MethodImpl(Jit.Inline)]
    public static Scalar<T> Exponent(Scalar<T> value) => new(Real<T>.From(T.ILogB(value.Value)));

    [MethodImpl(Jit.Inline)]
    public static T Sum(Scalar<T> value) => value.Value;

    [MethodImpl(Jit.Inline)]
    public static T Largest(Scalar<T> value) => value.Value;
}
