using HpSparse.Kernels;

namespace HpSparse.Transforms;

/// <summary>An image of interleaved pairs, as the panels that <see cref="PanelFourier{V, T}"/> transforms along one axis.</summary>
/// <remarks>Each panel holds a register of neighbouring lines. Both sides fill a register.</remarks>
/// <param name="height">The image's.</param>
/// <param name="width">The image's.</param>
/// <param name="isAcross">Whether the lines are its rows. Otherwise they are its columns.</param>
internal sealed class PanelImage<V, T>(int height, int width, bool isAcross)
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>How much room <see cref="Pack"/> and <see cref="UnpackConjugate"/> work in.</summary>
    public static int WorkLength => (V.Count * Cell) + Tile<V, T>.WorkLength;

    /// <summary>How many cells a panel has.</summary>
    public int LineLength { get; } = isAcross ? width : height;

    public int Lines { get; } = isAcross ? height : width;

    public int Panels => Tile<V, T>.Cover(Lines);

    public int PanelLength => LineLength * Cell;

    public int Length => checked(Panels * PanelLength);

    private static int Cell => 2 * V.Count;

    /// <summary>Transposes the real parts of a register of cells, and the imaginary ones.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Transpose(ref T from, ref T to, ref T work)
    {
        Tile<V, T>.Transpose(ref from, Cell, ref to, Cell, ref work);
        Tile<V, T>.Transpose(ref Unsafe.Add(ref from, V.Count), Cell, ref Unsafe.Add(ref to, V.Count), Cell, ref work);
    }

    [MethodImpl(Jit.Hot)]
    public void Pack(ReadOnlySpan<T> pairs, Span<T> panels, Span<T> work)
    {
        Shuffle<V, T> even = Shuffle<V, T>.Evens(), odd = Shuffle<V, T>.Odds();
        pairs = pairs[..(2 * height * width)];
        for (int down = 0; down < Tile<V, T>.Cover(height); down++)
        {
            for (int across = 0; across < Tile<V, T>.Cover(width); across++)
            {
                (int corner, int place) = Square(down, across);
                ref T cells = ref isAcross ? ref work[0] : ref panels[place];
                for (int row = 0; row < V.Count; row++, corner += 2 * width)
                {
                    V a = V.Load(pairs, corner), b = V.Load(pairs, corner + V.Count);
                    new ComplexLanes<V, T>(even.Of(a, b), odd.Of(a, b)).Store(ref cells, row);
                }

                if (isAcross)
                {
                    Transpose(ref cells, ref panels[place], ref work[V.Count * Cell]);
                }
            }
        }
    }

    /// <summary>The reverse, which also takes the conjugate.</summary>
    [MethodImpl(Jit.Hot)]
    public void UnpackConjugate(Span<T> panels, Span<T> pairs, Span<T> work)
    {
        Shuffle<V, T> low = Shuffle<V, T>.ZipLow(), high = Shuffle<V, T>.ZipHigh();
        pairs = pairs[..(2 * height * width)];
        for (int down = 0; down < Tile<V, T>.Cover(height); down++)
        {
            for (int across = 0; across < Tile<V, T>.Cover(width); across++)
            {
                (int corner, int place) = Square(down, across);
                ref T cells = ref isAcross ? ref work[0] : ref panels[place];
                if (isAcross)
                {
                    Transpose(ref panels[place], ref cells, ref work[V.Count * Cell]);
                }

                for (int row = 0; row < V.Count; row++, corner += 2 * width)
                {
                    var cell = ComplexLanes<V, T>.Load(ref cells, row);
                    V.Store(low.Of(cell.Re, V.Zero - cell.Im), pairs, corner);
                    V.Store(high.Of(cell.Re, V.Zero - cell.Im), pairs, corner + V.Count);
                }
            }
        }
    }

    /// <summary>Where a square of one register a side starts in the image, and in the panels.</summary>
    [MethodImpl(Jit.Inline)]
    private (int Corner, int Place) Square(int down, int across)
    {
        int top = Tile<V, T>.Start(down, height), left = Tile<V, T>.Start(across, width);
        return (2 * ((top * width) + left), isAcross ? (down * PanelLength) + (left * Cell) : (across * PanelLength) + (top * Cell));
    }
}
