using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>A lower-triangular matrix L in half the memory, for one vector at a time.</summary>
internal sealed class PackedLower<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly T[] _entries;

    private PackedLower(int size)
    {
        Size = size;
        _entries = new T[(long)size * (size + 1) / 2];
    }

    public int Size { get; }

    public static PackedLower<T> Of<TFrom>(Matrix<TFrom> lower)
        where TFrom : unmanaged, IFloatingPointIeee754<TFrom>
    {
        var packed = new PackedLower<T>(lower.Rows);
        for (int row = 0; row < lower.Rows; row++)
        {
            Scaling<TFrom>.Convert(lower[row][..(row + 1)], packed.Row(row));
        }

        return packed;
    }

    /// <summary>x = L⁻¹x.</summary>
    [MethodImpl(Jit.Hot)]
    public void Solve(Span<T> x)
    {
        for (int row = 0; row < Size; row++)
        {
            Span<T> entries = Row(row);
            x[row] = (x[row] - Vectors<T>.Dot(entries[..row], x)) / entries[row];
        }
    }

    /// <summary>x = L⁻ᵀx.</summary>
    [MethodImpl(Jit.Hot)]
    public void SolveTransposed(Span<T> x)
    {
        for (int row = Size - 1; row >= 0; row--)
        {
            Span<T> entries = Row(row);
            x[row] /= entries[row];
            Vectors<T>.Axpy(-x[row], entries[..row], x);
        }
    }

    /// <summary>x = Lx.</summary>
    [MethodImpl(Jit.Hot)]
    public void Multiply(Span<T> x)
    {
        for (int row = Size - 1; row >= 0; row--)
        {
            x[row] = Vectors<T>.Dot(Row(row), x);
        }
    }

    [MethodImpl(Jit.Inline)]
    private Span<T> Row(int row) => _entries.AsSpan((int)((long)row * (row + 1) / 2), row + 1);
}
