using HpSparse.Memory;

namespace HpSparse.Kernels;

/// <summary>Householder's reflection I − uuᵀ, with which a factorisation lets go of a column.</summary>
internal static class Reflection<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Replaces a vector with the u that reflects it onto the last axis.</summary>
    [MethodImpl(Jit.Hot)]
    public static void OntoLastAxis(Span<T> u)
    {
        double norm = Math.Sqrt(Vectors<T>.Energy(u));
        u[^1] += T.CopySign(Real<T>.From(norm), u[^1]);
        Vectors<T>.Scale(Real<T>.From(1 / Math.Sqrt(norm * Math.Abs(Real<T>.ToDouble(u[^1])))), u);
    }

    [MethodImpl(Jit.Inline)]
    public static void Apply(ReadOnlySpan<T> u, Span<T> vector) => Vectors<T>.Axpy(-Vectors<T>.Dot(u, vector), u, vector);

    /// <summary>rows = (I − uuᵀ)·rows.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Apply(ReadOnlySpan<T> u, in Matrix<T> rows, Span<T> scratch)
    {
        Span<T> combination = scratch[..rows.Columns];
        combination.Clear();
        RowProducts<T>.AddTransposed(rows, T.One, u, combination);
        for (int row = 0; row < rows.Rows; row++)
        {
            Vectors<T>.Axpy(-u[row], combination, rows[row]);
        }
    }
}
