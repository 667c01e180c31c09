using System.Runtime.InteropServices;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.LinearAlgebra;

/// <summary>Lays a block of a product's right factor out as the contiguous panel that <see cref="ProductTile{V, T}"/> reads.</summary>
internal static class Packing<V, T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Fills the panel with scale·B from (row, column) on, and with zeros to the right of <paramref name="columns"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Pack(T scale, in Factor<T> b, int row, int column, int columns, Span<T> panel)
    {
        int depth = panel.Length / ProductTile<V, T>.Width;
        if (columns < ProductTile<V, T>.Width)
        {
            panel.Clear();
        }

        if (b.IsTransposed)
        {
            Transpose(b.Stored.Block(column, columns, row, depth), panel);
        }
        else
        {
            Copy(b.Stored.Block(row, depth, column, columns), panel);
        }

        if (scale != T.One)
        {
            Vectors<T>.Scale(scale, panel);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Copy(in Matrix<T> block, Span<T> panel)
    {
        int width = ProductTile<V, T>.Width;
        for (int row = 0; row < block.Rows; row++)
        {
            Span<T> source = block[row], destination = panel.Slice(row * width, width);
            if (source.Length < width)
            {
                source.CopyTo(destination);
                continue;
            }

            for (nint i = 0; i < width; i += V.Count)
            {
                // The next panel continues this row, and the hardware does not foresee a stride this long.
                new Prefetcher<T>(ref MemoryMarshal.GetReference(source), width).Fetch(i);
                V.Store(V.Load(source, i), destination, i);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Transpose(in Matrix<T> block, Span<T> panel)
    {
        int width = ProductTile<V, T>.Width;
        int row = 0;
        for (; row <= block.Rows - 4; row += 4)
        {
            Span<T> source0 = block[row];
            ref T source1 = ref block[row + 1, 0];
            ref T source2 = ref block[row + 2, 0];
            ref T source3 = ref block[row + 3, 0];
            ref T destination = ref panel[row];
            for (int i = 0; i < source0.Length; i++)
            {
                ref T target = ref Unsafe.Add(ref destination, i * width);
                target = source0[i];
                Unsafe.Add(ref target, 1) = Unsafe.Add(ref source1, i);
                Unsafe.Add(ref target, 2) = Unsafe.Add(ref source2, i);
                Unsafe.Add(ref target, 3) = Unsafe.Add(ref source3, i);
            }
        }

        for (; row < block.Rows; row++)
        {
            Span<T> source = block[row];
            for (int i = 0; i < source.Length; i++)
            {
                panel[(i * width) + row] = source[i];
            }
        }
    }
}
