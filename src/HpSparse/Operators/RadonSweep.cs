using HpSparse.Kernels;
using HpSparse.Threading;
using HpSparse.Transforms;

namespace HpSparse.Operators;

/// <summary>The views whose rays cross the rows of a picture at 45° or more, and the loops over them that threads share.</summary>
internal sealed class RadonSweep<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Back-projection adds so many profiles to a row at once. They stay in the cache while the picture streams by.</summary>
    private const int Batch = 16;

    private readonly RadonGrid<T> _grid;
    private readonly RadonView<T>[] _views;
    private readonly T[] _ones;

    /// <summary>For each row and view, where the row falls among the profiles of that view's batch.</summary>
    private readonly int[] _places;

    public RadonSweep(RadonGrid<T> grid, RadonView<T>[] views)
    {
        (_grid, _views) = (grid, views);
        _ones = [.. Enumerable.Repeat(T.One, Math.Max(grid.Side, Batch))];
        _places = new int[grid.Side * views.Length];
        for (int i = 0; i < _places.Length; i++)
        {
            (int row, int view) = Math.DivRem(i, views.Length);
            _places[i] = (view % Batch * grid.ProfileLength) + views[view].PlaceOfRow(row);
        }
    }

    /// <summary>Room for a batch of profiles, and one or two for each thread.</summary>
    public int ScratchLength(int threads) => Scratch<T>.Room((Batch + (2 * threads)) * _grid.ProfileLength);

    /// <summary>Writes these views of the sinogram.</summary>
    public void Project(ReadOnlySpan<T> picture, Span<T> sinogram, Span<T> scratch, WorkerPool? workers)
    {
        var spans = new Operands<T> { In = picture, Out = sinogram, Work = Aligned(scratch) };
        Loop.Run(workers, _views.Length, this, spans, static (me, x, views) => me.Project(x.In, x.Out, x.Work, views));
    }

    /// <summary>Adds these views of the sinogram to the picture. The pixels that pad it take any finite value.</summary>
    public void BackProject(ReadOnlySpan<T> sinogram, Span<T> picture, Span<T> scratch, WorkerPool? workers)
    {
        scratch = Aligned(scratch);
        int length = Batch * _grid.ProfileLength;
        var spans = new Operands<T> { In = sinogram, Out = picture, Out2 = scratch[..length], Work = scratch[length..] };
        for (int first = 0; first < _views.Length; first += Batch)
        {
            (RadonSweep<T> Me, int First, int Count) batch = (this, first, Math.Min(Batch, _views.Length - first));
            Loop.Run(workers, batch.Count, batch, spans, static (call, x, views) => call.Me.Smear(x.In, x.Out2, x.Work, call.First, views));
            Loop.Run(workers, _grid.Side, batch, spans, static (call, x, rows) => call.Me.Add(x.Out2, x.Out, call.First, call.Count, rows));
        }
    }

    private static Span<T> Aligned(Span<T> scratch) => Scratch<T>.Take(ref scratch, scratch.Length - Scratch<T>.Room(0));

    private void Project(ReadOnlySpan<T> picture, Span<T> sinogram, Span<T> work, Share views)
    {
        int length = _grid.ProfileLength;
        work = views.Own(work, 2 * length);
        foreach (RadonView<T> view in _views.AsSpan(views.Items))
        {
            view.Project(picture, _ones, sinogram.Slice(view.Index * _grid.Detectors, _grid.Detectors), work[..length], work[length..]);
        }
    }

    private void Smear(ReadOnlySpan<T> sinogram, Span<T> profiles, Span<T> work, int first, Share views)
    {
        int length = _grid.ProfileLength;
        for (int i = views.Start; i < views.End; i++)
        {
            RadonView<T> view = _views[first + i];
            ReadOnlySpan<T> detectors = sinogram.Slice(view.Index * _grid.Detectors, _grid.Detectors);
            view.Smear(detectors, views.Own(work, length), profiles.Slice(i * length, length));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Add(ReadOnlySpan<T> profiles, Span<T> picture, int first, int count, Share rows)
    {
        for (int row = rows.Start; row < rows.End; row++)
        {
            Span<T> pixels = picture.Slice(_grid.Margin + (row * _grid.Stride), _grid.PaddedSide);
            TapKernel<T>.Add(_ones, _places.AsSpan((row * _views.Length) + first, count), profiles, origin: 0, pixels);
        }
    }
}
