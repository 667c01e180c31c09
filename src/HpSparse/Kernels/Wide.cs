using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HpSparse.Kernels;

/// <summary>AVX-512 lanes. <see cref="Vector{T}"/> stays at 256 bits there unless the host opts in, which a library cannot.</summary>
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
    public static Wide<T> Load(ReadOnlySpan<T> source, nint index) =>
        new(Vector512.LoadUnsafe(in MemoryMarshal.GetReference(source), (nuint)index));

    [MethodImpl(Jit.Inline)]
    public static Wide<T> Load(ref readonly T source, nint index) => new(Vector512.LoadUnsafe(in source, (nuint)index));

    [MethodImpl(Jit.Inline)]
    public static Wide<T> LoadSingle(ReadOnlySpan<float> source, nint index) => new(typeof(T) == typeof(float)
        ? Vector512.LoadUnsafe(in MemoryMarshal.GetReference(source), (nuint)index).As<float, T>()
        : Avx512F.ConvertToVector512Double(Vector256.LoadUnsafe(in MemoryMarshal.GetReference(source), (nuint)index)).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static void StoreSingle(Wide<T> value, Span<float> destination, nint index)
    {
        ref float first = ref Unsafe.Add(ref MemoryMarshal.GetReference(destination), index);
        if (typeof(T) == typeof(float))
        {
            value.Value.AsSingle().StoreUnsafe(ref first);
        }
        else
        {
            Avx512F.ConvertToVector256Single(value.Value.AsDouble()).StoreUnsafe(ref first);
        }
    }

    [MethodImpl(Jit.Inline)]
    public static void Store(Wide<T> value, Span<T> destination, nint index) =>
        value.Value.StoreUnsafe(ref MemoryMarshal.GetReference(destination), (nuint)index);

    [MethodImpl(Jit.Inline)]
    public static void Store(Wide<T> value, ref T destination, nint index) => value.Value.StoreUnsafe(ref destination, (nuint)index);

    [MethodImpl(Jit.Inline)]
    public static Wide<T> MultiplyAdd(Wide<T> left, Wide<T> right, Wide<T> addend) => new(typeof(T) == typeof(float)
        ? Vector512.MultiplyAddEstimate(left.Value.As<T, float>(), right.Value.As<T, float>(), addend.Value.As<T, float>()).As<float, T>()
        : Vector512.MultiplyAddEstimate(left.Value.As<T, double>(), right.Value.As<T, double>(),
            addend.Value.As<T, double>()).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Wide<T> MultiplyAdd(Wide<T> left, ref readonly T right, nint index, Wide<T> addend) => new(typeof(T) == typeof(float)
        ? Vector512.MultiplyAddEstimate(left.Value.As<T, float>(), Vector512.LoadUnsafe(in right, (nuint)index).As<T, float>(),
            addend.Value.As<T, float>()).As<float, T>()
        : Vector512.MultiplyAddEstimate(left.Value.As<T, double>(), Vector512.LoadUnsafe(in right, (nuint)index).As<T, double>(),
            addend.Value.As<T, double>()).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Wide<T> Multiply(Wide<T> left, ref readonly T right, nint index) =>
        new(left.Value * Vector512.LoadUnsafe(in right, (nuint)index));

    [MethodImpl(Jit.Inline)]
    public static Wide<T> Abs(Wide<T> value) => new(Vector512.Abs(value.Value));

    [MethodImpl(Jit.Inline)]
    public static Wide<T> Max(Wide<T> left, Wide<T> right) => new(Vector512.MaxNative(left.Value, right.Value));

    [MethodImpl(Jit.Inline)]
    public static Wide<T> Sign(Wide<T> value)
    {
        // One answer for each class of number, from the lowest digit: NaNs stay, zero gives 0, and the rest give ±1.
        const uint Answers = 0xA9A9A811;
        return new(typeof(T) == typeof(float)
            ? Avx512F.Fixup(value.Value.AsSingle(), value.Value.AsSingle(), Vector512.Create(Answers).AsInt32(), 0).As<float, T>()
            : Avx512F.Fixup(value.Value.AsDouble(), value.Value.AsDouble(), Vector512.Create((long)Answers), 0).As<double, T>());
    }

    [MethodImpl(Jit.Inline)]
    public static Wide<T> Saturate(Wide<T> value)
    {
        const byte SmallerSizeWithFirstSign = 0b0010;
        return new(typeof(T) == typeof(float)
            ? Avx512DQ.Range(value.Value.AsSingle(), Vector512<float>.One, SmallerSizeWithFirstSign).As<float, T>()
            : Avx512DQ.Range(value.Value.AsDouble(), Vector512<double>.One, SmallerSizeWithFirstSign).As<double, T>());
    }

    [MethodImpl(Jit.Inline)]
    public static Wide<T> IfLess(Wide<T> left, Wide<T> right, Wide<T> then, Wide<T> otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(left.Value, right.Value), then.Value, otherwise.Value));

    [MethodImpl(Jit.Inline)]
    public static Wide<T> Sqrt(Wide<T> value) => new(Vector512.Sqrt(value.Value));

    [MethodImpl(Jit.Inline)]
    public static Wide<T> SwapPairs(Wide<T> value) => new(typeof(T) == typeof(float)
        ? Avx512F.Permute4x32(value.Value.AsSingle(), 0b10_11_00_01).As<float, T>()
        : Avx512F.Permute2x64(value.Value.AsDouble(), 0b0101_0101).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static uint NonZeros(Wide<T> value) => (uint)(~Vector512.Equals(value.Value, Vector512<T>.Zero)).ExtractMostSignificantBits();

    [MethodImpl(Jit.Inline)]
    public static Wide<T> ShiftIntoExponent(Wide<T> value) => new(typeof(T) == typeof(float)
        ? (value.Value.As<T, int>() << 23).As<int, T>()
        : (value.Value.As<T, long>() << 52).As<long, T>());

    [MethodImpl(Jit.Inline)]
    public static Wide<T> Exponent(Wide<T> value) => new(typeof(T) == typeof(float)
        ? Avx512F.GetExponent(value.Value.AsSingle()).As<float, T>()
        : Avx512F.GetExponent(value.Value.AsDouble()).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static T Sum(Wide<T> value) => Fold(value.Value.GetLower() + value.Value.GetUpper());

    [MethodImpl(Jit.Inline)]
    public static T Largest(Wide<T> value)
    {
        Vector256<T> half = Vector256.MaxNative(value.Value.GetLower(), value.Value.GetUpper());
        Vector128<T> quarter = Vector128.MaxNative(half.GetLower(), half.GetUpper());
        T largest = T.MaxNative(quarter[0], quarter[1]);
        return typeof(T) == typeof(float) ? T.MaxNative(largest, T.MaxNative(quarter[2], quarter[3])) : largest;
    }

    // Halving twice takes fewer shuffles than Vector512.Sum, which sums each quarter on its own.
    [MethodImpl(Jit.Inline)]
    private static T Fold(Vector256<T> half) => Vector128.Sum(half.GetLower() + half.GetUpper());
}
