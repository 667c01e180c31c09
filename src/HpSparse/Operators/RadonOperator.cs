using HpSparse.Kernels;
using HpSparse.Transforms;

namespace HpSparse.Operators;

/// <summary>Parallel-beam projection: line integrals of a picture's bilinear interpolant.</summary>
/// <remarks>Rays that run nearer to the rows than to the columns are taken through the transposed picture.</remarks>
internal sealed class RadonOperator<T> : SensingOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly RadonGrid<T> _grid;
    private readonly RadonSweep<T> _upright;
    private readonly RadonSweep<T> _transposed;
    private readonly WorkerPool? _workers;

    public RadonOperator(RadonGrid<T> grid, double[] degrees)
        : base(degrees.Length * grid.Detectors, grid.Side * grid.Side)
    {
        List<RadonView<T>> upright = [], transposed = [];
        for (int view = 0; view < degrees.Length; view++)
        {
            (double sin, double cos) = double.SinCosPi(degrees[view] / 180);
            if (Math.Abs(cos) >= Math.Abs(sin))
            {
                upright.Add(new(grid, view, along: cos, across: -sin));
            }
            else
            {
                transposed.Add(new(grid, view, along: -sin, across: cos));
            }
        }

        (_grid, _upright, _transposed) = (grid, new(grid, [.. upright]), new(grid, [.. transposed]));
    }

    private RadonOperator(RadonOperator<T> alone, WorkerPool workers)
        : base(alone.Rows, alone.Columns) =>
        (_grid, _upright, _transposed, _workers) = (alone._grid, alone._upright, alone._transposed, workers);

    public override int ScratchLength => checked(Scratch<T>.Room(_grid.PictureLength) + _upright.ScratchLength(_workers?.Threads ?? 1));

    internal override SensingOperator<T> SharedAmong(WorkerPool workers) => new RadonOperator<T>(this, workers);

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch)
    {
        Span<T> picture = Scratch<T>.Take(ref scratch, _grid.PictureLength);
        picture.Clear();
        for (int row = 0; row < _grid.Side; row++)
        {
            x.Slice(row * _grid.Side, _grid.Side).CopyTo(Row(picture, row));
        }

        _upright.Project(picture, y, scratch, _workers);
        Transpose(picture, scratch);
        _transposed.Project(picture, y, scratch, _workers);
    }

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch)
    {
        Span<T> picture = Scratch<T>.Take(ref scratch, _grid.PictureLength);
        picture.Clear();
        _transposed.BackProject(y, picture, scratch, _workers);
        Transpose(picture, scratch);
        _upright.BackProject(y, picture, scratch, _workers);
        for (int row = 0; row < _grid.Side; row++)
        {
            Row(picture, row).CopyTo(x[(row * _grid.Side)..]);
        }
    }

    private Span<T> Row(Span<T> picture, int row) => picture.Slice(_grid.Margin + (row * _grid.Stride), _grid.Side);

    private void Transpose(Span<T> picture, Span<T> scratch)
    {
        if (Jit.IsWide)
        {
            Transpose<Wide<T>>(picture[_grid.Margin..], scratch);
        }
        else if (Vector.IsHardwareAccelerated && Vector<byte>.Count <= 32)
        {
            Transpose<Native<T>>(picture[_grid.Margin..], scratch);
        }
        else
        {
            Transpose<Scalar<T>>(picture[_grid.Margin..], scratch);
        }
    }

    /// <summary>In place: each tile below the diagonal waits aside while its mirror image takes its place.</summary>
    [MethodImpl(Jit.Hot)]
    private void Transpose<V>(Span<T> rows, Span<T> scratch)
        where V : struct, ILanes<V, T>
    {
        Span<T> aside = Scratch<T>.Take(ref scratch, V.Count * V.Count), work = Scratch<T>.Take(ref scratch, Tile<V, T>.WorkLength);
        int stride = _grid.Stride;
        for (int top = 0; top < _grid.Side; top += V.Count)
        {
            for (int left = 0; left <= top; left += V.Count)
            {
                int below = (top * stride) + left, above = (left * stride) + top;
                for (int row = 0; row < V.Count; row++)
                {
                    V.Store(V.Load(rows, below + (row * stride)), aside, row * V.Count);
                }

                Tile<V, T>.Transpose(ref rows[above], stride, ref rows[below], stride, ref work[0]);
                Tile<V, T>.Transpose(ref aside[0], V.Count, ref rows[above], stride, ref work[0]);
            }
        }
    }
}
