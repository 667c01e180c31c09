using System.Diagnostics;
using System.Runtime.InteropServices;
using HpSparse.Memory;

namespace HpSparse.Kernels;

/// <summary>Matrix-vector products, four rows at a time so that each load of the vector serves four of them.</summary>
internal static class RowProducts<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>y = A·x.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Multiply(in Matrix<T> a, ReadOnlySpan<T> x, Span<T> y)
    {
        y[..a.Rows].Clear();
        AddProduct(a, x, y);
    }

    /// <summary>y += A·x.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddProduct(in Matrix<T> a, ReadOnlySpan<T> x, Span<T> y)
    {
        x = x[..a.Columns];
        int row = 0;
        for (; row <= a.Rows - 4; row += 4)
        {
            Span<T> sums = y.Slice(row, 4);
            if (Jit.IsWide)
            {
                Dots<Wide<T>>(ref a[row, 0], a.Stride, x, sums);
            }
            else
            {
                Dots<Native<T>>(ref a[row, 0], a.Stride, x, sums);
            }
        }

        for (; row < a.Rows; row++)
        {
            y[row] += Vectors<T>.Dot(a[row], x);
        }
    }

    /// <summary>x += scale·Aᵀ·y.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddTransposed(in Matrix<T> a, T scale, ReadOnlySpan<T> y, Span<T> x)
    {
        x = x[..a.Columns];
        int row = 0;
        for (; row <= a.Rows - 4; row += 4)
        {
            Combine(ref a[row, 0], ref a[row + 1, 0], ref a[row + 2, 0], ref a[row + 3, 0], scale, y.Slice(row, 4), x);
        }

        for (; row < a.Rows; row++)
        {
            Vectors<T>.Axpy(scale * y[row], a[row], x);
        }
    }

    /// <summary>x += scale·Σ weightsᵢ·(row rowsᵢ of A).</summary>
    [MethodImpl(Jit.Inline)]
    public static void AddRows(in Matrix<T> a, ReadOnlySpan<int> rows, T scale, ReadOnlySpan<T> weights, Span<T> x)
    {
        Debug.Assert(!rows.ContainsAnyExceptInRange(0, a.Rows - 1));
        if (rows.IsEmpty)
        {
            return;
        }

        if (Jit.IsWide)
        {
            AddRows<Wide<T>>(a, rows, scale, weights, x);
        }
        else
        {
            AddRows<Native<T>>(a, rows, scale, weights, x);
        }
    }

    /// <summary>A stretch of x stays in registers while all the rows pass, so that their cache misses overlap.</summary>
    [MethodImpl(Jit.Hot)]
    private static void AddRows<V>(in Matrix<T> a, ReadOnlySpan<int> rows, T scale, ReadOnlySpan<T> weights, Span<T> x)
        where V : struct, ILanes<V, T>
    {
        x = x[..a.Columns];
        weights = weights[..rows.Length];
        ref T first = ref MemoryMarshal.GetReference(a.Storage);
        nint whole = V.Whole(x.Length), stride = a.Stride, at = 0;
        V factor = V.Broadcast(scale);
        for (; at <= whole - (4 * V.Count); at += 4 * V.Count)
        {
            V sum0 = V.Zero, sum1 = V.Zero, sum2 = V.Zero, sum3 = V.Zero;
            for (int i = 0; i < rows.Length; i++)
            {
                ref T row = ref Unsafe.Add(ref first, (rows[i] * stride) + at);
                V weight = V.Broadcast(weights[i]);
                sum0 = V.MultiplyAdd(weight, in row, 0, sum0);
                sum1 = V.MultiplyAdd(weight, in row, V.Count, sum1);
                sum2 = V.MultiplyAdd(weight, in row, 2 * V.Count, sum2);
                sum3 = V.MultiplyAdd(weight, in row, 3 * V.Count, sum3);
            }

            V.Store(V.MultiplyAdd(factor, sum0, V.Load(x, at)), x, at);
            V.Store(V.MultiplyAdd(factor, sum1, V.Load(x, at + V.Count)), x, at + V.Count);
            V.Store(V.MultiplyAdd(factor, sum2, V.Load(x, at + (2 * V.Count))), x, at + (2 * V.Count));
            V.Store(V.MultiplyAdd(factor, sum3, V.Load(x, at + (3 * V.Count))), x, at + (3 * V.Count));
        }

        for (; at < whole; at += V.Count)
        {
            V sum = V.Zero;
            for (int i = 0; i < rows.Length; i++)
            {
                sum = V.MultiplyAdd(V.Broadcast(weights[i]), in first, (rows[i] * stride) + at, sum);
            }

            V.Store(V.MultiplyAdd(factor, sum, V.Load(x, at)), x, at);
        }

        if (whole < x.Length)
        {
            AddRows<Scalar<T>>(a.Block(0, a.Rows, (int)whole, x.Length - (int)whole), rows, scale, weights, x[(int)whole..]);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Combine(ref T row0, ref T row1, ref T row2, ref T row3, T scale, ReadOnlySpan<T> weights, Span<T> x)
    {
        if (Jit.IsWide)
        {
            Combine<Wide<T>>(ref row0, ref row1, ref row2, ref row3, scale, weights, x);
        }
        else
        {
            Combine<Native<T>>(ref row0, ref row1, ref row2, ref row3, scale, weights, x);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Dots<V>(ref T row0, nint stride, ReadOnlySpan<T> x, Span<T> sums)
        where V : struct, ILanes<V, T>
    {
        ref T row1 = ref Unsafe.Add(ref row0, stride);
        ref T row2 = ref Unsafe.Add(ref row1, stride);
        ref T row3 = ref Unsafe.Add(ref row2, stride);
        nint whole = V.Whole(x.Length);
        V sum0 = V.Zero, sum1 = V.Zero, sum2 = V.Zero, sum3 = V.Zero;
        for (nint i = 0; i < whole; i += V.Count)
        {
            V value = V.Load(x, i);
            sum0 = V.MultiplyAdd(value, in row0, i, sum0);
            sum1 = V.MultiplyAdd(value, in row1, i, sum1);
            sum2 = V.MultiplyAdd(value, in row2, i, sum2);
            sum3 = V.MultiplyAdd(value, in row3, i, sum3);
        }

        sums[3] += V.Sum(sum3);
        sums[2] += V.Sum(sum2);
        sums[1] += V.Sum(sum1);
        sums[0] += V.Sum(sum0);
        if (whole < x.Length)
        {
            Dots<Scalar<T>>(ref Unsafe.Add(ref row0, whole), stride, x[(int)whole..], sums);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Combine<V>(ref T row0, ref T row1, ref T row2, ref T row3, T scale, ReadOnlySpan<T> weights, Span<T> x)
        where V : struct, ILanes<V, T>
    {
        nint whole = V.Whole(x.Length);
        V weight0 = V.Broadcast(scale * weights[0]), weight1 = V.Broadcast(scale * weights[1]);
        V weight2 = V.Broadcast(scale * weights[2]), weight3 = V.Broadcast(scale * weights[3]);
        for (nint i = 0; i < whole; i += V.Count)
        {
            V value = V.MultiplyAdd(weight0, in row0, i, V.Load(x, i));
            value = V.MultiplyAdd(weight1, in row1, i, value);
            value = V.MultiplyAdd(weight2, in row2, i, value);
            V.Store(V.MultiplyAdd(weight3, in row3, i, value), x, i);
        }

        if (whole < x.Length)
        {
            Combine<Scalar<T>>(
                ref Unsafe.Add(ref row0, whole), ref Unsafe.Add(ref row1, whole), ref Unsafe.Add(ref row2, whole),
                    ref Unsafe.Add(ref row3, whole), scale, weights, x[(int)whole..]);
        }
    }
}
