using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HpSparse.Kernels;

/// <summary>The platform's own lanes: AVX2, SSE or NEON.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct Native<T>(Vector<T> value) : ILanes<Native<T>, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public readonly Vector<T> Value = value;

    public static int Count => Vector<T>.Count;

    public static Native<T> Zero => new(Vector<T>.Zero);

    [MethodImpl(Jit.Inline)]
    public static Native<T> operator +(Native<T> left, Native<T> right) => new(left.Value + right.Value);

    [MethodImpl(Jit.Inline)]
    public static Native<T> operator -(Native<T> left, Native<T> right) => new(left.Value - right.Value);

    [MethodImpl(Jit.Inline)]
    public static Native<T> operator *(Native<T> left, Native<T> right) => new(left.Value * right.Value);

    [MethodImpl(Jit.Inline)]
    public static Native<T> operator /(Native<T> left, Native<T> right) => new(left.Value / right.Value);

    [MethodImpl(Jit.Inline)]
    public static int Whole(int length) => Vector.IsHardwareAccelerated ? length & -Count : 0;

    [MethodImpl(Jit.Inline)]
    public static Native<T> Broadcast(T value) => new(Vector.Create(value));

    [MethodImpl(Jit.Inline)]
    public static Native<T> Load(ReadOnlySpan<T> source, nint index) =>
        new(Vector.LoadUnsafe(in MemoryMarshal.GetReference(source), (nuint)index));

    [MethodImpl(Jit.Inline)]
    public static Native<T> Load(ref readonly T source, nint index) => new(Vector.LoadUnsafe(in source, (nuint)index));

    [MethodImpl(Jit.Inline)]
    public static Native<T> LoadSingle(ReadOnlySpan<float> source, nint index)
    {
        ref float first = ref Unsafe.Add(ref MemoryMarshal.GetReference(source), index);
        if (typeof(T) == typeof(float))
        {
            return new(Vector.LoadUnsafe(in first).As<float, T>());
        }

        if (Avx.IsSupported && Count == 4)
        {
            return new(Avx.ConvertToVector256Double(Vector128.LoadUnsafe(in first)).AsVector().As<double, T>());
        }

        Vector<float> half = Count switch
        {
            2 => Vector128.CreateScalarUnsafe(Unsafe.ReadUnaligned<double>(ref Unsafe.As<float, byte>(ref first))).AsSingle().AsVector(),
            4 => Vector128.LoadUnsafe(in first).AsVector(),
            _ => Vector256.LoadUnsafe(in first).AsVector(),
        };
        return new(Vector.WidenLower(half).As<double, T>());
    }

    [MethodImpl(Jit.Inline)]
    public static void StoreSingle(Native<T> value, Span<float> destination, nint index)
    {
        ref float first = ref Unsafe.Add(ref MemoryMarshal.GetReference(destination), index);
        if (typeof(T) == typeof(float))
        {
            value.Value.As<T, float>().StoreUnsafe(ref first);
        }
        else if (Avx.IsSupported && Count == 4)
        {
            Avx.ConvertToVector128Single(value.Value.AsVector256().AsDouble()).StoreUnsafe(ref first);
        }
        else
        {
            Vector<float> twice = Vector.Narrow(value.Value.As<T, double>(), value.Value.As<T, double>());
            Unsafe.CopyBlockUnaligned(
                ref Unsafe.As<float, byte>(ref first), ref Unsafe.As<Vector<float>, byte>(ref twice), (uint)Count * sizeof(float));
        }
    }

    [MethodImpl(Jit.Inline)]
    public static void Store(Native<T> value, Span<T> destination, nint index) =>
        value.Value.StoreUnsafe(ref MemoryMarshal.GetReference(destination), (nuint)index);

    [MethodImpl(Jit.Inline)]
    public static void Store(Native<T> value, ref T destination, nint index) => value.Value.StoreUnsafe(ref destination, (nuint)index);

    [MethodImpl(Jit.Inline)]
    public static Native<T> MultiplyAdd(Native<T> left, Native<T> right, Native<T> addend) => new(typeof(T) == typeof(float)
        ? Vector.MultiplyAddEstimate(left.Value.As<T, float>(), right.Value.As<T, float>(), addend.Value.As<T, float>()).As<float, T>()
        : Vector.MultiplyAddEstimate(left.Value.As<T, double>(), right.Value.As<T, double>(),
            addend.Value.As<T, double>()).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Native<T> MultiplyAdd(Native<T> left, ref readonly T right, nint index, Native<T> addend) =>
        new(typeof(T) == typeof(float)
        ? Vector.MultiplyAddEstimate(left.Value.As<T, float>(), Vector.LoadUnsafe(in right, (nuint)index).As<T, float>(),
            addend.Value.As<T, float>()).As<float, T>()
        : Vector.MultiplyAddEstimate(left.Value.As<T, double>(), Vector.LoadUnsafe(in right, (nuint)index).As<T, double>(),
            addend.Value.As<T, double>()).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Native<T> Multiply(Native<T> left, ref readonly T right, nint index) =>
        new(left.Value * Vector.LoadUnsafe(in right, (nuint)index));

    [MethodImpl(Jit.Inline)]
    public static Native<T> Abs(Native<T> value) => new(Vector.Abs(value.Value));

    [MethodImpl(Jit.Inline)]
    public static Native<T> Max(Native<T> left, Native<T> right) => new(Vector.MaxNative(left.Value, right.Value));

    [MethodImpl(Jit.Inline)]
    public static Native<T> Sign(Native<T> value) =>
        new(Vector.AndNot((value.Value & Vector.Create(T.NegativeZero)) | Vector<T>.One, Vector.Equals(value.Value, Vector<T>.Zero)));

    [MethodImpl(Jit.Inline)]
    public static Native<T> Saturate(Native<T> value) =>
        new(Vector.MinNative(Vector.MaxNative(value.Value, Vector.Create(-T.One)), Vector<T>.One));

    [MethodImpl(Jit.Inline)]
    public static Native<T> IfLess(Native<T> left, Native<T> right, Native<T> then, Native<T> otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan(left.Value, right.Value), then.Value, otherwise.Value));

    [MethodImpl(Jit.Inline)]
    public static Native<T> Sqrt(Native<T> value) => new(Vector.SquareRoot(value.Value));

    [MethodImpl(Jit.Inline)]
    public static Native<T> SwapPairs(Native<T> value) => new(typeof(T) == typeof(float)
        ? ((value.Value.As<T, ulong>() << 32) | (value.Value.As<T, ulong>() >>> 32)).As<ulong, T>()
        : Count switch
        {
            2 => Vector128.Shuffle(value.Value.AsVector128().AsDouble(), Vector128.Create(1L, 0)).AsVector().As<double, T>(),
            4 => Vector256.Shuffle(value.Value.AsVector256().AsDouble(), Vector256.Create(1L, 0, 3, 2)).AsVector().As<double, T>(),
            _ => Wide<T>.SwapPairs(new(value.Value.AsVector512())).Value.AsVector(),
        });

    [MethodImpl(Jit.Inline)]
    public static uint NonZeros(Native<T> value) => Vector<byte>.Count switch
    {
        16 => (~Vector128.Equals(value.Value.AsVector128(), Vector128<T>.Zero)).ExtractMostSignificantBits(),
        32 => (~Vector256.Equals(value.Value.AsVector256(), Vector256<T>.Zero)).ExtractMostSignificantBits(),
        _ => Wide<T>.NonZeros(new(value.Value.AsVector512())),
    };

    [MethodImpl(Jit.Inline)]
    public static Native<T> ShiftIntoExponent(Native<T> value) => new(typeof(T) == typeof(float)
        ? (value.Value.As<T, int>() << 23).As<int, T>()
        : (value.Value.As<T, long>() << 52).As<long, T>());

    // AVX2 converts no long to a double, so there the field becomes the low mantissa bits of 2⁵².
    [MethodImpl(Jit.Inline)]
    public static Native<T> Exponent(Native<T> value) => new(typeof(T) == typeof(float)
        ? Vector.ConvertToSingle((value.Value.As<T, int>() >> 23) - Vector.Create(127)).As<float, T>()
        : (((value.Value.As<T, long>() >>> 52).As<long, double>() | Vector.Create(4503599627370496.0))
            - Vector.Create(4503599627370496.0 + 1023)).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static T Sum(Native<T> value) => Vector.Sum(value.Value);

    [MethodImpl(Jit.Inline)]
    public static T Largest(Native<T> value)
    {
        T largest = value.Value[0];
        for (int lane = 1; lane < Count; lane++)
        {
            largest = T.MaxNative(largest, value.Value[lane]);
        }

        return largest;
    }
}
