using System.Runtime.InteropServices;
using HpSparse.Kernels;
using HpSparse.Threading;

namespace HpSparse.Transforms;

/// <summary>Chosen points of the DFT of a <see cref="PanelImage{V, T}"/> times a map, for sides that are smooth.</summary>
/// <remarks>
/// The first pass transforms each line, and only the frequencies that some point has go on to the second, so whole lines of k-space cost
/// little more than half. A panel takes its map on the way into the cache, and gives up its points before it leaves. The adjoint is the
/// conjugate of the same passes in the reverse order.
/// </remarks>
internal sealed class SampledFourier<V, T>
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly PanelFourier<V, T> _first;
    private readonly PanelFourier<V, T> _second;

    /// <summary>The frequencies of the first pass that go on. Each register of them makes a panel of the second.</summary>
    private readonly int[] _kept;

    /// <summary>The points, panel after panel of the second pass, and where each panel's begin.</summary>
    private readonly Point[] _points;
    private readonly int[] _starts;

    /// <param name="height">The image's.</param>
    /// <param name="width">The image's.</param>
    /// <param name="frequencies">Those of the points, row-major.</param>
    /// <param name="phases">What each point of the unitary DFT is multiplied by; empty for ones.</param>
    public SampledFourier(int height, int width, int[] frequencies, ReadOnlySpan<T> phases)
    {
        int[] downs = [.. frequencies.Select(frequency => frequency / width).Distinct().Order()];
        int[] acrosses = [.. frequencies.Select(frequency => frequency % width).Distinct().Order()];

        // Rows cost a transposition of the image, which halving the second pass repays.
        bool isAcross = 2L * acrosses.Length * height < (long)downs.Length * width;
        Image = new(height, width, isAcross);
        (_first, _second, _kept) = (new(Image.LineLength), new(Image.Lines), isAcross ? acrosses : downs);

        int[] panels = new int[frequencies.Length];
        _starts = new int[Tile<V, T>.Cover(_kept.Length) + 1];
        for (int i = 0; i < panels.Length; i++)
        {
            panels[i] = Array.BinarySearch(_kept, isAcross ? frequencies[i] % width : frequencies[i] / width);
            _starts[(panels[i] / V.Count) + 1]++;
        }

        for (int panel = 1; panel < _starts.Length; panel++)
        {
            _starts[panel] += _starts[panel - 1];
        }

        int[] next = [.. _starts];
        T scale = Real<T>.From(1 / Math.Sqrt(height * width));
        _points = new Point[frequencies.Length];
        for (int i = 0; i < panels.Length; i++)
        {
            (int panel, int lane) = Math.DivRem(panels[i], V.Count);
            int along = isAcross ? frequencies[i] / width : frequencies[i] % width;
            (T re, T im) = phases.IsEmpty ? (scale, T.Zero) : (scale * phases[2 * i], scale * phases[(2 * i) + 1]);
            _points[next[panel]++] = new(2 * i, (along * Cell) + lane, (_second.Cells[along] * Cell) + lane, re, im);
        }
    }

    public PanelImage<V, T> Image { get; }

    private static int Cell => 2 * V.Count;

    /// <summary>One spare cell keeps panels that are filled in step out of each other's cache sets.</summary>
    private int Stride => (Image.Lines + 1) * Cell;

    private int MiddleLength => checked((_starts.Length - 1) * Stride);

    private int OwnLength => Scratch<T>.Room(Image.PanelLength) + Scratch<T>.Room(PanelImage<V, T>.WorkLength);

    public int ScratchLength(int threads) => checked(Scratch<T>.Room(MiddleLength) + (threads * OwnLength));

    /// <summary>Writes the points of image ⊙ map. An empty map stands for ones.</summary>
    public void Forward(ReadOnlySpan<T> image, ReadOnlySpan<T> map, Span<T> y, Span<T> scratch, WorkerPool? workers)
    {
        Span<T> middle = Scratch<T>.Take(ref scratch, MiddleLength);
        var first = new Operands<T> { In = image, In2 = map, Out = middle, Work = scratch };
        Loop.Run(workers, Image.Panels, this, first, static (me, x, share) => me.Spread(x.In, x.In2, x.Out, x.Work, share));
        var second = new Operands<T> { Work = middle, Out = y };
        Loop.Run(workers, _starts.Length - 1, this, second, static (me, x, share) => me.Pick(x.Work, x.Out, share));
    }

    /// <summary>Adds the conjugate of the adjoint to an image.</summary>
    public void AddConjugateAdjoint(ReadOnlySpan<T> y, ReadOnlySpan<T> map, Span<T> image, Span<T> scratch, WorkerPool? workers)
    {
        Span<T> middle = Scratch<T>.Take(ref scratch, MiddleLength);
        var second = new Operands<T> { In = y, Out = middle };
        Loop.Run(workers, _starts.Length - 1, this, second, static (me, x, share) => me.Place(x.In, x.Out, share));
        var first = new Operands<T> { In = map, Out = image, Out2 = middle, Work = scratch };
        Loop.Run(workers, Image.Panels, this, first, static (me, x, share) => me.Collect(x.Out2, x.In, x.Out, x.Work, share));
    }

    /// <summary>The first pass, whose kept frequencies are transposed into the middle.</summary>
    [MethodImpl(Jit.Hot)]
    private void Spread(ReadOnlySpan<T> image, ReadOnlySpan<T> map, Span<T> middle, Span<T> scratch, Share panels)
    {
        scratch = panels.Own(scratch, OwnLength);
        Span<T> panel = Scratch<T>.Take(ref scratch, Image.PanelLength), tile = Scratch<T>.Take(ref scratch, PanelImage<V, T>.WorkLength);
        ReadOnlySpan<int> kept = _kept, cells = _first.Cells;
        for (int index = panels.Start; index < panels.End; index++)
        {
            Shade(image.Slice(index * panel.Length, panel.Length), map.IsEmpty ? map : map[(index * panel.Length)..], panel);
            _first.Run(panel);
            for (int start = 0, to = Tile<V, T>.Start(index, Image.Lines) * Cell; start < kept.Length; start += V.Count, to += Stride)
            {
                for (int lane = 0; lane < V.Count; lane++)
                {
                    ComplexLanes<V, T>.Load(ref panel[0], cells[kept[Math.Min(start + lane, kept.Length - 1)]]).Store(ref tile[0], lane);
                }

                PanelImage<V, T>.Transpose(ref tile[0], ref middle[to], ref tile[V.Count * Cell]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Pick(Span<T> middle, Span<T> y, Share panels)
    {
        for (int index = panels.Start; index < panels.End; index++)
        {
            Span<T> panel = middle.Slice(index * Stride, Stride);
            _second.Run(panel);
            foreach (ref readonly Point point in _points.AsSpan(_starts[index].._starts[index + 1]))
            {
                T re = panel[point.After], im = panel[point.After + V.Count];
                y[point.Entry] = (re * point.Re) - (im * point.Im);
                y[point.Entry + 1] = (re * point.Im) + (im * point.Re);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Place(ReadOnlySpan<T> y, Span<T> middle, Share panels)
    {
        for (int index = panels.Start; index < panels.End; index++)
        {
            Span<T> panel = middle.Slice(index * Stride, Stride);
            panel.Clear();
            foreach (ref readonly Point point in _points.AsSpan(_starts[index].._starts[index + 1]))
            {
                T re = y[point.Entry], im = y[point.Entry + 1];
                panel[point.Before] += (re * point.Re) + (im * point.Im);
                panel[point.Before + V.Count] += (re * point.Im) - (im * point.Re);
            }

            _second.Run(panel);
        }
    }

    /// <summary>The first pass again, on lines that are transposed back out of the middle.</summary>
    [MethodImpl(Jit.Hot)]
    private void Collect(Span<T> middle, ReadOnlySpan<T> map, Span<T> image, Span<T> scratch, Share panels)
    {
        scratch = panels.Own(scratch, OwnLength);
        Span<T> panel = Scratch<T>.Take(ref scratch, Image.PanelLength), tile = Scratch<T>.Take(ref scratch, PanelImage<V, T>.WorkLength);
        ReadOnlySpan<int> kept = _kept;
        for (int index = panels.Start; index < panels.End; index++)
        {
            ReadOnlySpan<int> cells = _second.Cells.AsSpan(Tile<V, T>.Start(index, Image.Lines), V.Count);
            panel.Clear();
            for (int start = 0, from = 0; start < kept.Length; start += V.Count, from += Stride)
            {
                for (int lane = 0; lane < V.Count; lane++)
                {
                    ComplexLanes<V, T>.Load(ref middle[from], cells[lane]).Store(ref tile[0], lane);
                }

                PanelImage<V, T>.Transpose(ref tile[0], ref tile[0], ref tile[V.Count * Cell]);
                for (int lane = 0; lane < Math.Min(V.Count, kept.Length - start); lane++)
                {
                    ComplexLanes<V, T>.Load(ref tile[0], lane).Store(ref panel[0], kept[start + lane]);
                }
            }

            _first.Run(panel);
            AddShaded(panel, map.IsEmpty ? map : map[(index * panel.Length)..], image.Slice(index * panel.Length, panel.Length));
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Shade(ReadOnlySpan<T> lines, ReadOnlySpan<T> map, Span<T> panel)
    {
        ref T from = ref MemoryMarshal.GetReference(lines), gains = ref MemoryMarshal.GetReference(map);
        for (nint cell = 0; cell < lines.Length / Cell; cell++)
        {
            var value = ComplexLanes<V, T>.Load(ref from, cell);
            (map.IsEmpty ? value : value * ComplexLanes<V, T>.Load(ref gains, cell)).Store(ref panel[0], cell);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void AddShaded(Span<T> panel, ReadOnlySpan<T> map, Span<T> lines)
    {
        ref T sums = ref lines[0], gains = ref MemoryMarshal.GetReference(map);
        ReadOnlySpan<int> cells = _first.Cells;
        for (int cell = 0; cell < cells.Length; cell++)
        {
            var value = ComplexLanes<V, T>.Load(ref panel[0], cells[cell]);
            value = map.IsEmpty ? value : value * ComplexLanes<V, T>.Load(ref gains, cell);
            (ComplexLanes<V, T>.Load(ref sums, cell) + value).Store(ref sums, cell);
        }
    }

    /// <summary>A measurement: its entry in y, its place in a panel before the second pass and after it, and its factor.</summary>
    private readonly record struct Point(int Entry, int Before, int After, T Re, T Im);
}
