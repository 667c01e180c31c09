using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace HpSparse.Kernels;

/// <summary>
/// Level-1 kernels. Unlike those of <see cref="TensorPrimitives"/>, these sums fuse their multiplications and do not
/// depend on where a span starts, so equal data gives equal bits.
/// </summary>
internal static class Vectors<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Σ xᵢ·yᵢ.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Dot(ReadOnlySpan<T> x, ReadOnlySpan<T> y) => Jit.IsWide ? Dot<Wide<T>>(x, y) : Dot<Native<T>>(x, y);

    /// <summary>Σ xᵢ², for data of about unit scale. See <see cref="Scaling{T}.Norm"/> for any other.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Energy(ReadOnlySpan<T> x) => Real<T>.ToDouble(Dot(x, x));

    /// <summary>Σ xᵢ, in an order that does not depend on where the span starts.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Sum(ReadOnlySpan<T> x) => Real<T>.ToDouble(Jit.IsWide ? Sum<Wide<T>>(x) : Sum<Native<T>>(x));

    /// <summary>Σ (xᵢ − yᵢ)², leaving a copy of x in y.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Track(ReadOnlySpan<T> x, Span<T> y) =>
        Real<T>.ToDouble(Jit.IsWide ? Track<Wide<T>>(x, y) : Track<Native<T>>(x, y));

    /// <summary>y += a·x.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Axpy(T a, ReadOnlySpan<T> x, Span<T> y)
    {
        if (Jit.IsWide)
        {
            Axpy<Wide<T>>(a, x, y);
        }
        else
        {
            Axpy<Native<T>>(a, x, y);
        }
    }

    /// <summary>x *= a.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Scale(T a, Span<T> x) => Axpby(T.Zero, x, a, x);

    /// <summary>y = a·x + b·y.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Axpby(T a, ReadOnlySpan<T> x, T b, Span<T> y)
    {
        if (Jit.IsWide)
        {
            Axpby<Wide<T>>(a, x, b, y);
        }
        else
        {
            Axpby<Native<T>>(a, x, b, y);
        }
    }

    /// <summary>product = x ⊙ y.</summary>
    public static void Multiply(ReadOnlySpan<T> x, ReadOnlySpan<T> y, Span<T> product) =>
        TensorPrimitives.Multiply(x, y[..x.Length], product);

    /// <summary>sums += weight·x ⊙ y.</summary>
    [MethodImpl(Jit.Inline)]
    public static void AddProducts(double weight, ReadOnlySpan<T> x, ReadOnlySpan<T> y, Span<T> sums)
    {
        if (Jit.IsWide)
        {
            AddProducts<Wide<T>>(Real<T>.From(weight), x, y, sums);
        }
        else
        {
            AddProducts<Native<T>>(Real<T>.From(weight), x, y, sums);
        }
    }

    /// <summary>max |xᵢ| of finite data; 0 if there is none.</summary>
    [MethodImpl(Jit.Inline)]
    public static T MaxAbs(ReadOnlySpan<T> x) => Jit.IsWide ? MaxAbs<Wide<T>>(x) : MaxAbs<Native<T>>(x);

    /// <summary>Zeroes every entry smaller in size than <paramref name="floor"/>, and counts the rest.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Flush(Span<T> x, T floor) => Jit.IsWide ? Flush<Wide<T>>(x, floor) : Flush<Native<T>>(x, floor);

    /// <summary>Zeroes every entry below zero, and tells whether there was one.</summary>
    public static bool Rectify(Span<T> x)
    {
        bool any = !x.IsEmpty && TensorPrimitives.MinNumber<T>(x) < T.Zero;
        if (any)
        {
            TensorPrimitives.Max(x, T.Zero, x);
        }

        return any;
    }

    /// <summary>Whether x holds no NaN and no infinity.</summary>
    public static bool IsFinite(ReadOnlySpan<T> x) => x.IsEmpty || TensorPrimitives.IsFiniteAll(x);

    [MethodImpl(Jit.Hot)]
    private static T Sum<V>(ReadOnlySpan<T> x)
        where V : struct, ILanes<V, T>
    {
        int whole = V.Whole(x.Length);
        V sums = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            sums += V.Load(x, i);
        }

        T sum = V.Sum(sums);
        return whole == x.Length ? sum : sum + Sum<Scalar<T>>(x[whole..]);
    }

    [MethodImpl(Jit.Hot)]
    private static T Dot<V>(ReadOnlySpan<T> x, ReadOnlySpan<T> y)
        where V : struct, ILanes<V, T>
    {
        y = y[..x.Length];
        int whole = V.Whole(x.Length);
        V sum0 = V.Zero, sum1 = V.Zero, sum2 = V.Zero, sum3 = V.Zero;
        nint i = 0;
        for (; i <= whole - (4 * V.Count); i += 4 * V.Count)
        {
            sum0 = V.MultiplyAdd(V.Load(x, i), V.Load(y, i), sum0);
            sum1 = V.MultiplyAdd(V.Load(x, i + V.Count), V.Load(y, i + V.Count), sum1);
            sum2 = V.MultiplyAdd(V.Load(x, i + (2 * V.Count)), V.Load(y, i + (2 * V.Count)), sum2);
            sum3 = V.MultiplyAdd(V.Load(x, i + (3 * V.Count)), V.Load(y, i + (3 * V.Count)), sum3);
        }

        for (; i < whole; i += V.Count)
        {
            sum0 = V.MultiplyAdd(V.Load(x, i), V.Load(y, i), sum0);
        }

        T sum = V.Sum(sum0 + sum1 + (sum2 + sum3));
        return whole == x.Length ? sum : sum + Dot<Scalar<T>>(x[whole..], y[whole..]);
    }

    [MethodImpl(Jit.Hot)]
    private static T Track<V>(ReadOnlySpan<T> x, Span<T> y)
        where V : struct, ILanes<V, T>
    {
        y = y[..x.Length];
        int whole = V.Whole(x.Length);
        V squares = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V value = V.Load(x, i);
            V change = value - V.Load(y, i);
            squares += change * change;
            V.Store(value, y, i);
        }

        T sum = V.Sum(squares);
        return whole == x.Length ? sum : sum + Track<Scalar<T>>(x[whole..], y[whole..]);
    }

    [MethodImpl(Jit.Hot)]
    private static void Axpy<V>(T a, ReadOnlySpan<T> x, Span<T> y)
        where V : struct, ILanes<V, T>
    {
        y = y[..x.Length];
        ref T source = ref MemoryMarshal.GetReference(x);
        nint whole = V.Whole(x.Length), i = 0;
        V weight = V.Broadcast(a);
        for (; i <= whole - (2 * V.Count); i += 2 * V.Count)
        {
            V.Store(V.MultiplyAdd(weight, in source, i, V.Load(y, i)), y, i);
            V.Store(V.MultiplyAdd(weight, in source, i + V.Count, V.Load(y, i + V.Count)), y, i + V.Count);
        }

        if (i < whole)
        {
            V.Store(V.MultiplyAdd(weight, in source, i, V.Load(y, i)), y, i);
        }

        if (whole < x.Length)
        {
            Axpy<Scalar<T>>(a, x[(int)whole..], y[(int)whole..]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Axpby<V>(T a, ReadOnlySpan<T> x, T b, Span<T> y)
        where V : struct, ILanes<V, T>
    {
        y = y[..x.Length];
        int whole = V.Whole(x.Length);
        V xWeight = V.Broadcast(a), yWeight = V.Broadcast(b);
        for (nint i = 0; i < whole; i += V.Count)
        {
            V.Store(V.MultiplyAdd(xWeight, V.Load(x, i), yWeight * V.Load(y, i)), y, i);
        }

        if (whole < x.Length)
        {
            Axpby<Scalar<T>>(a, x[whole..], b, y[whole..]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void AddProducts<V>(T weight, ReadOnlySpan<T> x, ReadOnlySpan<T> y, Span<T> sums)
        where V : struct, ILanes<V, T>
    {
        y = y[..x.Length];
        sums = sums[..x.Length];
        int whole = V.Whole(x.Length);
        V scale = V.Broadcast(weight);
        for (nint i = 0; i < whole; i += V.Count)
        {
            V.Store(V.MultiplyAdd(scale * V.Load(x, i), V.Load(y, i), V.Load(sums, i)), sums, i);
        }

        if (whole < x.Length)
        {
            AddProducts<Scalar<T>>(weight, x[whole..], y[whole..], sums[whole..]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static T MaxAbs<V>(ReadOnlySpan<T> x)
        where V : struct, ILanes<V, T>
    {
        int whole = V.Whole(x.Length);
        V peaks = V.Zero;
        nint i = 0;
        for (; i <= whole - (4 * V.Count); i += 4 * V.Count)
        {
            V first = V.Max(V.Abs(V.Load(x, i)), V.Abs(V.Load(x, i + V.Count)));
            V second = V.Max(V.Abs(V.Load(x, i + (2 * V.Count))), V.Abs(V.Load(x, i + (3 * V.Count))));
            peaks = V.Max(peaks, V.Max(first, second));
        }

        for (; i < whole; i += V.Count)
        {
            peaks = V.Max(peaks, V.Abs(V.Load(x, i)));
        }

        T peak = V.Largest(peaks);
        return whole == x.Length ? peak : T.MaxNative(peak, MaxAbs<Scalar<T>>(x[whole..]));
    }

    [MethodImpl(Jit.Hot)]
    private static int Flush<V>(Span<T> x, T floor)
        where V : struct, ILanes<V, T>
    {
        // Counted a stretch at a time, because a float stops counting at 2²⁴.
        int whole = V.Whole(Math.Min(x.Length, 1 << 24));
        V limit = V.Broadcast(floor), one = V.Broadcast(T.One), kept = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V value = V.Load(x, i);
            V.Store(V.IfLess(V.Abs(value), limit, V.Zero, value), x, i);
            kept += V.IfLess(V.Abs(value), limit, V.Zero, one);
        }

        int count = (int)Real<T>.ToDouble(V.Sum(kept));
        return whole == x.Length ? count : count + Flush<Scalar<T>>(x[whole..], floor);
    }
}
