using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters.Kalman;

/// <summary>A plane of taps that can be filtered along them: margins above and below it repeat the neighbouring partitions.</summary>
internal sealed class MarginedPlane<T>(Partitioning parts)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The rows of each margin.</summary>
    private const int Reach = Partitioning.ShortestBlock;

    private readonly Buffer<T> _rows = new((parts.Block + (2 * Reach)) * parts.Columns);

    public Span<T> Values => _rows.Span.Slice(Reach * parts.Columns, parts.Block * parts.Columns);

    /// <summary>Adds Σⱼ kernel[j] · (tap i + first + j) to each tap i of a plane. Taps beyond either end are zero.</summary>
    public void AddFiltered(ReadOnlySpan<T> kernel, int first, Span<T> sums)
    {
        FillMargins(Math.Max(-first, first + kernel.Length - 1));
        StridedCorrelation<T>.Add(kernel, _rows.Span[((Reach + first) * parts.Columns)..], parts.Columns, sums);
    }

    /// <summary>Before a partition come the last rows of the column to its left, and after it the first to its right.</summary>
    [MethodImpl(Jit.Hot)]
    private void FillMargins(int rows)
    {
        int columns = parts.Columns, start = Reach * columns, size = rows * columns;
        Span<T> values = Values, above = _rows.Span.Slice(start - size, size), below = _rows.Span.Slice(start + values.Length, size);
        values[^size..^1].CopyTo(above[1..]);
        values[1..size].CopyTo(below);
        for (int i = 0; i < size; i += columns)
        {
            above[i] = below[i + columns - 1] = T.Zero;
        }
    }
}
