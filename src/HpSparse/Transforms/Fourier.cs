using System.Runtime.InteropServices;
using HpSparse.Kernels;
using HpSparse.Threading;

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
    /// <summary>The length from which the data outgrows the second-level cache.</summary>
    private const int LongLength = 1 << 16;

    /// <summary>How many registers of a long matrix's row are copied together, so that each visit to a page reads a run of lines.</summary>
    private const int Group = 8;

    private readonly int _height;
    private readonly int _width;
    private readonly int _group;
    private readonly int _firstStride;
    private readonly int _secondStride;
    private readonly int _transposedLength;
    private readonly int _ownLength;
    private readonly PanelFourier<V, T> _first;
    private readonly PanelFourier<V, T> _second;

    // The turn for row k and column j₀ + lane is ω^(k·j₀) · ω^(k·lane). Two small tables spare reading one as large as the data.
    private readonly T[] _columnRoots;
    private readonly T[] _laneRoots;
    private readonly bool _turns;

    public Fourier(int length)
        : this(FourierLengths.ShortSide(length), length / FourierLengths.ShortSide(length), order: length)
    {
    }

    private Fourier(int height, int width, int order)
    {
        int length = height * width;
        _height = height;
        _width = width;
        _turns = order > 1;
        _group = Math.Min(length < LongLength ? 1 : Group, Tile<V, T>.Cover(_width));

        // One spare cell keeps panels that are filled in step out of each other's cache sets.
        _firstStride = (_height + 1) * Cell;
        _secondStride = (_width + 1) * Cell;
        _first = new PanelFourier<V, T>(_height);
        _second = new PanelFourier<V, T>(_width);
        _columnRoots =
            Roots<T>.Table(Tile<V, T>.Cover(_width) * _height, order, i => (long)(i % _height) * Tile<V, T>.Start(i / _height, _width));
        _laneRoots = Roots<T>.Ramps(_height, V.Count, order, row => row);
        _transposedLength = Tile<V, T>.Cover(_height) * _secondStride;
        _ownLength = Scratch<T>.Room(_group * _firstStride) + Scratch<T>.Room(V.Count * Cell) + Scratch<T>.Room(Tile<V, T>.WorkLength);
    }

    /// <summary>How much more scratch <see cref="TakeData"/> needs.</summary>
    public int DataRoom => 2 * Scratch<T>.Room(_height * _width);

    private static int Cell => 2 * V.Count;

    /// <summary>With no turn between its passes, the method gives the two-dimensional FFT of an image, transposed.</summary>
    public static Fourier<V, T> OfImage(int height, int width) => new(height, width, order: 1);

    public int ScratchLength(int threads) => checked(Scratch<T>.Room(_transposedLength) + (threads * _ownLength));

    /// <summary>
    /// Takes room for the data from behind the scratch of <see cref="Run"/>, which is free to hold other things between runs.
    /// </summary>
    public void TakeData(scoped ref Span<T> scratch, int threads, out Span<T> re, out Span<T> im)
    {
        Span<T> back = scratch[ScratchLength(threads)..];
        scratch = scratch[..ScratchLength(threads)];
        re = Scratch<T>.Take(ref back, _height * _width);
        im = Scratch<T>.Take(ref back, _height * _width);
    }

    /// <summary>Zₖ = Σ zⱼ exp(−2πi·jk/n), in place. Passing the parts the other way round changes the exponent's sign.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(Span<T> re, Span<T> im, Span<T> scratch, WorkerPool? workers = null)
    {
        re = re[..(_height * _width)];
        im = im[..re.Length];
        Span<T> transposed = Scratch<T>.Take(ref scratch, _transposedLength);
        var first = new Operands<T> { In = re, In2 = im, Out = transposed, Work = scratch };
        Loop.Run(workers, Tile<V, T>.Cover(_width), this, first, static (me, x, share) => me.FirstPass(x.In, x.In2, x.Out, x.Work, share));
        var second = new Operands<T> { Work = transposed, Out = re, Out2 = im };
        Loop.Run(workers, Tile<V, T>.Cover(_height), this, second, static (me, x, share) => me.SecondPass(x.Work, x.Out, x.Out2, share));
    }

    [MethodImpl(Jit.Hot)]
    private void FirstPass(ReadOnlySpan<T> re, ReadOnlySpan<T> im, Span<T> transposed, Span<T> scratch, Share registers)
    {
        scratch = registers.Own(scratch, _ownLength);
        Span<T> panels = Scratch<T>.Take(ref scratch, _group * _firstStride);
        Span<T> tile = Scratch<T>.Take(ref scratch, V.Count * Cell);
        Span<T> work = Scratch<T>.Take(ref scratch, Tile<V, T>.WorkLength);
        for (int first = registers.Start; first < registers.End; first += _group)
        {
            int count = Math.Min(_group, registers.End - first);
            Gather(re, im, first, count, ref panels[0]);
            for (int i = 0; i < count; i++)
            {
                _first.Run(panels[(i * _firstStride)..]);
                TurnAndTranspose(ref panels[i * _firstStride], first + i, transposed, tile, work);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void SecondPass(Span<T> transposed, Span<T> re, Span<T> im, Share registers)
    {
        for (int first = registers.Start; first < registers.End; first += _group)
        {
            int count = Math.Min(_group, registers.End - first);
            for (int i = 0; i < count; i++)
            {
                _second.Run(transposed[((first + i) * _secondStride)..]);
            }

            Scatter(ref transposed[first * _secondStride], first, count, re, im);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Gather(ReadOnlySpan<T> re, ReadOnlySpan<T> im, int firstRegister, int count, ref T panels)
    {
        int height = _height, width = _width, stride = _firstStride;
        for (int row = 0; row < height; row++)
        {
            for (int i = 0; i < count; i++)
            {
                int index = (row * width) + Tile<V, T>.Start(firstRegister + i, width);
                ComplexLanes<V, T>.Load(re, im, index).Store(ref Unsafe.Add(ref panels, i * stride), row);
            }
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
                var entry = ComplexLanes<V, T>.Load(ref panel, cells[row]);
                if (_turns)
                {
                    entry *= ComplexLanes<V, T>.Broadcast(ref columnRoots, row) * ComplexLanes<V, T>.Load(ref laneRoots, row);
                }

                entry.Store(ref tile[0], row - top);
            }

            int target = (register * _secondStride) + (column * Cell);
            Tile<V, T>.Transpose(ref tile[0], Cell, ref transposed[target], Cell, ref work[0]);
            Tile<V, T>.Transpose(ref tile[V.Count], Cell, ref transposed[target + V.Count], Cell, ref work[0]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Scatter(ref T panels, int firstRegister, int count, Span<T> re, Span<T> im)
    {
        int[] cells = _second.Cells;
        int width = _height, stride = _secondStride;
        for (int row = 0; row < cells.Length; row++)
        {
            for (int i = 0; i < count; i++)
            {
                int index = (row * width) + Tile<V, T>.Start(firstRegister + i, width);
                ComplexLanes<V, T>.Load(ref Unsafe.Add(ref panels, i * stride), cells[row]).Store(re, im, index);
            }
        }
    }
}
