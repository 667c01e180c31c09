using System.Runtime.CompilerServices;
using HpSparse.Memory;

namespace HpSparse.Benchmarks.Peers;

/// <summary>
/// The BLAS and LAPACK routines that the peer needs, row-major. Every span must lie in a <see cref="Buffer{T}"/>, which never moves.
/// </summary>
/// <remarks>
/// Calls that pass a scalar by value name its type, because a generic signature would go through a slow marshalling stub.
/// </remarks>
internal static unsafe class Blas<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int RowMajor = 101;
    private const int Plain = 111;
    private const int Transposed = 112;
    private const int Lower = 122;
    private const int NonUnit = 131;
    private const int Left = 141;

    private static readonly string Prefix = IsSingle ? "s" : "d";
    private static readonly void* DotEntry = OpenBlas.Export($"cblas_{Prefix}dot");
    private static readonly void* AxpyEntry = OpenBlas.Export($"cblas_{Prefix}axpy");
    private static readonly void* GemvEntry = OpenBlas.Export($"cblas_{Prefix}gemv");
    private static readonly void* GemmEntry = OpenBlas.Export($"cblas_{Prefix}gemm");
    private static readonly void* SyrkEntry = OpenBlas.Export($"cblas_{Prefix}syrk");
    private static readonly void* TrsmEntry = OpenBlas.Export($"cblas_{Prefix}trsm");
    private static readonly void* PotrfEntry = OpenBlas.Export($"{Prefix}potrf_");
    private static readonly void* SyevdEntry = OpenBlas.Export($"{Prefix}syevd_");

    private static bool IsSingle => typeof(T) == typeof(float);

    public static T Dot(Span<T> x, Span<T> y) => IsSingle
        ? T.CreateTruncating(
            ((delegate* unmanaged[SuppressGCTransition]<int, void*, int, void*, int, float>)DotEntry)(x.Length, At(x), 1, At(y), 1))
        : T.CreateTruncating(
            ((delegate* unmanaged[SuppressGCTransition]<int, void*, int, void*, int, double>)DotEntry)(x.Length, At(x), 1, At(y), 1));

    /// <summary>y += a·x.</summary>
    public static void Axpy(T a, Span<T> x, Span<T> y)
    {
        if (IsSingle)
        {
            ((delegate* unmanaged[SuppressGCTransition]<int, float, void*, int, void*, int, void>)AxpyEntry)(
                x.Length, float.CreateTruncating(a), At(x), 1, At(y), 1);
        }
        else
        {
            ((delegate* unmanaged[SuppressGCTransition]<int, double, void*, int, void*, int, void>)AxpyEntry)(
                x.Length, double.CreateTruncating(a), At(x), 1, At(y), 1);
        }
    }

    /// <summary>y += scale·A·x, or the same with Aᵀ.</summary>
    public static void Gemv(float scale, in Matrix<T> a, bool transpose, Span<T> x, Span<T> y)
    {
        if (IsSingle)
        {
            ((delegate* unmanaged<int, int, int, int, float, void*, int, void*, int, float, void*, int, void>)GemvEntry)(
                RowMajor, transpose ? Transposed : Plain, a.Rows, a.Columns, scale, At(a.Storage), a.Stride, At(x), 1, 1, At(y), 1);
        }
        else
        {
            ((delegate* unmanaged<int, int, int, int, double, void*, int, void*, int, double, void*, int, void>)GemvEntry)(
                RowMajor, transpose ? Transposed : Plain, a.Rows, a.Columns, scale, At(a.Storage), a.Stride, At(x), 1, 1, At(y), 1);
        }
    }

    /// <summary>C += scale·A·B, or the same with Bᵀ.</summary>
    public static void Gemm(float scale, in Matrix<T> a, in Matrix<T> b, bool transpose, in Matrix<T> c)
    {
        int form = transpose ? Transposed : Plain;
        if (IsSingle)
        {
            ((delegate* unmanaged<int, int, int, int, int, int, float, void*, int, void*, int, float, void*, int, void>)GemmEntry)(
                RowMajor, Plain, form, c.Rows, c.Columns, a.Columns, scale, At(a.Storage), a.Stride, At(
                    b.Storage), b.Stride, 1, At(c.Storage), c.Stride);
        }
        else
        {
            ((delegate* unmanaged<int, int, int, int, int, int, double, void*, int, void*, int, double, void*, int, void>)GemmEntry)(
                RowMajor, Plain, form, c.Rows, c.Columns, a.Columns, scale, At(a.Storage), a.Stride, At(
                    b.Storage), b.Stride, 1, At(c.Storage), c.Stride);
        }
    }

    /// <summary>The lower triangle of AAᵀ.</summary>
    public static Matrix<T> Syrk(in Matrix<T> a)
    {
        var gram = new Matrix<T>(a.Rows, a.Rows);
        if (IsSingle)
        {
            ((delegate* unmanaged<int, int, int, int, int, float, void*, int, float, void*, int, void>)SyrkEntry)(
                RowMajor, Lower, Plain, a.Rows, a.Columns, 1, At(a.Storage), a.Stride, 1, At(gram.Storage), gram.Stride);
        }
        else
        {
            ((delegate* unmanaged<int, int, int, int, int, double, void*, int, double, void*, int, void>)SyrkEntry)(
                RowMajor, Lower, Plain, a.Rows, a.Columns, 1, At(a.Storage), a.Stride, 1, At(gram.Storage), gram.Stride);
        }

        return gram;
    }

    /// <summary>B = L⁻¹B.</summary>
    public static void Trsm(in Matrix<T> lower, in Matrix<T> b)
    {
        if (IsSingle)
        {
            ((delegate* unmanaged<int, int, int, int, int, int, int, float, void*, int, void*, int, void>)TrsmEntry)(
                RowMajor, Left, Lower, Plain, NonUnit, b.Rows, b.Columns, 1, At(lower.Storage), lower.Stride, At(b.Storage), b.Stride);
        }
        else
        {
            ((delegate* unmanaged<int, int, int, int, int, int, int, double, void*, int, void*, int, void>)TrsmEntry)(
                RowMajor, Left, Lower, Plain, NonUnit, b.Rows, b.Columns, 1, At(lower.Storage), lower.Stride, At(b.Storage), b.Stride);
        }
    }

    /// <summary>Replaces a lower triangle, which column-major LAPACK sees as an upper one, by its Cholesky factor.</summary>
    public static void Potrf(in Matrix<T> gram)
    {
        byte upper = (byte)'U';
        int order = gram.Rows, stride = gram.Stride, info;
        ((delegate* unmanaged<byte*, int*, void*, int*, int*, void>)PotrfEntry)(&upper, &order, At(gram.Storage), &stride, &info);
        Check(info, "potrf");
    }

    /// <summary>Replaces a lower triangle by the eigenvectors, one in each row, and returns the eigenvalues.</summary>
    public static Buffer<T> Syevd(in Matrix<T> gram)
    {
        byte vectors = (byte)'V', upper = (byte)'U';
        int order = gram.Rows, stride = gram.Stride, info;

        // The documented minimum, and room for the blocked reduction.
        int realCount = (2 * order * order) + (128 * order) + 8192, integerCount = (5 * order) + 3;
        (Buffer<T> values, Buffer<T> reals) = (new(order), new(realCount));
        fixed (int* integers = new int[integerCount])
        {
            ((delegate* unmanaged<byte*, byte*, int*, void*, int*, void*, void*, int*, int*, int*, int*, nint, nint, void>)SyevdEntry)(
                &vectors, &upper, &order, At(gram.Storage), &stride, At(values.Span), At(
                    reals.Span), &realCount, integers, &integerCount, &info, 1, 1);
        }

        Check(info, "syevd");
        GC.KeepAlive(reals);
        return values;
    }

    private static void* At(Span<T> pinned) => Unsafe.AsPointer(ref pinned[0]);

    private static void Check(int info, string routine)
    {
        if (info != 0)
        {
            throw new InvalidOperationException($"LAPACK's {Prefix}{routine} failed with info = {info}.");
        }
    }
}
