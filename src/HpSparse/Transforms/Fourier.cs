using System.Runtime.InteropServices;
using HpSparse.Kernels;

namespace HpSparse.Transforms;

/// <summary>The complex FFT of a smooth length, unscaled, by the four-step method.</summary>
/// <remarks>
/// The data is read as a matrix that is nearly square. Its columns are transformed, each entry is turned by a root of
/// unity, the matrix is transposed, and its columns are transformed again. A register of columns at a time is worked on
/// in cache, so the data crosses main memory twice whatever its length, and only the transposition moves lanes.
/// </remarks>
internal sealed class Fourier<V, T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int _height;
    private readonly int _width;
    private readonly PanelFourier<V, T> _first;
    private readonly PanelFourier<V, T> _second;

    // The turn for row k and column j₀ + lane is ω^(k·j₀) · ω^(k·lane). Two small tables spare reading one as large as the data.
    private readonly T[] _columnRoots;
    private readonly T[] _laneRoots;

    public Fourier(int length)
    {
        _height = FourierLengths.ShortSide(length);
        _width = length / _height;
        _first = new PanelFourier<V, T>(_height);
        _second = new PanelFourier<V, T>(_width);
        _columnRoots = Roots<T>.Table(Tile<V, T>.Cover(_width) * _height, length, i => (long)(i % _height) * Tile<V, T>.Start(i / _height, _width));
        _laneRoots = Roots<T>.Ramps(_height, V.Count, length, row => row);
    }

    public int ScratchLength => Scratch<T>.Room(Tile<V, T>.Cover(_height) * PanelStride)
        + Scratch<T>.Room(_height * Cell)
        + Scratch<T>.Room(V.Count * Cell)
        + Scratch<T>.Room(Tile<V, T>.WorkLength);

    private static int Cell => 2 * V.Count;

    // One spare cell keeps the panels, which are filled in step, out of each other's cache sets.
    private int PanelStride => (_width + 1) * Cell;

    /// <summary>Zₖ = Σ zⱼ exp(−2πi·jk/n), in place. Passing the parts the other way round changes the exponent's sign.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(Span<T> re, Span<T> im, Span<T> scratch)
    {
        re = re[..(_height * _width)];
        im = im[..re.Length];
        Span<T> transposed = Scratch<T>.Take(ref scratch, Tile<V, T>.Cover(_height) * PanelStride);
        Span<T> panel = Scratch<T>.Take(ref scratch, _height * Cell);
        Span<T> tile = Scratch<T>.Take(ref scratch, V.Count * Cell);
        Span<T> work = Scratch<T>.Take(ref scratch, Tile<V, T>.WorkLength);

        for (int register = 0; register < Tile<V, T>.Cover(_width); register++)
        {
            Gather(re, im, Tile<V, T>.Start(register, _width), ref panel[0]);
            _first.Run(panel);
            TurnAndTranspose(ref panel[0], register, transposed, tile, work);
        }

        for (int register = 0; register < Tile<V, T>.Cover(_height); register++)
        {
            panel = transposed[(register * PanelStride)..];
            _second.Run(panel);
            Scatter(ref panel[0], Tile<V, T>.Start(register, _height), re, im);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Gather(ReadOnlySpan<T> re, ReadOnlySpan<T> im, nint column, ref T panel)
    {
        nint height = _height, width = _width;
        for (nint row = 0; row < height; row++)
        {
            ComplexLanes<V, T>.Load(re, im, (row * width) + column).Store(ref panel, row);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void TurnAndTranspose(ref T panel, int columnRegister, Span<T> transposed, Span<T> tile, Span<T> work)
    {
        int[] cells = _first.Cells;
        ref T columnRoots = ref _columnRoots[2 * columnRegister * _height];
        ref T laneRoots = ref MemoryMarshal.GetArrayDataReference(_laneRoots);
        int column = Tile<V, T>.Start(columnRegister, _width);
        for (int register = 0; register < Tile<V, T>.Cover(_height); register++)
        {
            int top = Tile<V, T>.Start(register, _height);
            for (int row = top; row < top + V.Count; row++)
            {
                ComplexLanes<V, T> turn = ComplexLanes<V, T>.Broadcast(ref columnRoots, row) * ComplexLanes<V, T>.Load(ref laneRoots, row);
                (ComplexLanes<V, T>.Load(ref panel, cells[row]) * turn).Store(ref tile[0], row - top);
            }

            int target = (register * PanelStride) + (column * Cell);
            Tile<V, T>.Transpose(ref tile[0], Cell, ref transposed[target], Cell, ref work[0]);
            Tile<V, T>.Transpose(ref tile[V.Count], Cell, ref transposed[target + V.Count], Cell, ref work[0]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Scatter(ref T panel, nint column, Span<T> re, Span<T> im)
    {
        int[] cells = _second.Cells;
        nint stride = _height;
        for (int row = 0; row < cells.Length; row++)
        {
            ComplexLanes<V, T>.Load(ref panel, cells[row]).Store(re, im, (row * stride) + column);
        }
    }
}
