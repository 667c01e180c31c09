using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Threading;

namespace HpSparse.Frames;

/// <summary>An undecimated frame of a real picture or recording, mirrored at its edges. The mean is never shrunk.</summary>
/// <remarks>
/// It works tile by tile, so its memory is the same at any size. A patch is in float, and in units of the noise. Only the noise is
/// taken from it, so float's rounding shrinks with the level.
/// </remarks>
internal sealed class TiledFrame<T> : Frame<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostRows = 104, MostColumns = 174, MostSamples = 8192;

    private readonly WorkerPool? _workers;
    private readonly Axis _down;
    private readonly Axis _across;
    private readonly Patch[] _patches;
    private readonly int _stride;
    private double _deviation;

    public TiledFrame(int height, int width, Func<int, int, Patch> createPatch, WorkerPool? workers)
    {
        _workers = Loop.WorkersFor(height * width, workers);
        _down = new Axis(height, MostRows);
        _across = new Axis(width, height == 1 ? MostSamples : MostColumns);
        _stride = Buffer<float>.PadToLine(_across.Side + (2 * _across.Margin));
        _patches = [.. Enumerable.Range(0, _workers?.Threads ?? 1).Select(_ => createPatch(_down.Side + (2 * _down.Margin), _stride))];
    }

    public override void Denoise(ReadOnlySpan<T> x, double level, Span<T> s)
    {
        _deviation = Math.Sqrt(level);
        Loop.Run(_workers, _down.Tiles * _across.Tiles, this, new Operands<T> { In = x, Out = s }, static (me, spans, share) =>
        {
            for (int tile = share.Start; tile < share.End; tile++)
            {
                me.Denoise(
                    spans.In,
                    tile / me._across.Tiles * me._down.Side,
                    tile % me._across.Tiles * me._across.Side,
                    me._patches[share.Part],
                    spans.Out);
            }
        });
    }

    [MethodImpl(Jit.Hot)]
    private void Denoise(ReadOnlySpan<T> x, int top, int left, Patch patch, Span<T> s)
    {
        int width = _across.Length, columns = Math.Min(_across.Side, width - left);
        T origin = x[(top * width) + left], scale = Real<T>.From(1 / _deviation);
        for (int row = 0; row * _stride < patch.Samples.Length; row++)
        {
            ReadOnlySpan<T> line = x.Slice(_down.Mirror(top + row - _down.Margin) * width, width);
            Load(line, left - _across.Margin, origin, scale, patch.Samples.Slice(row * _stride, _stride));
        }

        patch.FindNoise();
        for (int row = top; row < Math.Min(top + _down.Side, _down.Length); row++)
        {
            Span<T> line = s.Slice((row * width) + left, columns);
            x.Slice((row * width) + left, columns).CopyTo(line);
            SinglePrecision<T>.Axpy(
                Real<T>.From(-_deviation), patch.Samples.Slice(((row - top + _down.Margin) * _stride) + _across.Margin, columns), line);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Load(ReadOnlySpan<T> line, int start, T origin, T scale, Span<float> samples)
    {
        int first = Math.Max(0, -start), end = Math.Min(samples.Length, line.Length - start);
        SinglePrecision<T>.Narrow(line[(start + first)..(start + end)], origin, scale, samples[first..]);
        for (int i = first == 0 ? end : 0; i < samples.Length; i = i + 1 == first ? end : i + 1)
        {
            samples[i] = samples[_across.Mirror(start + i) is var place && place >= start + first ? place - start : first];
        }
    }

    /// <summary>One side of the picture, cut into equal tiles.</summary>
    private readonly struct Axis(int length, int mostSide)
    {
        public int Length => length;

        public int Margin => length == 1 ? 0 : Patch.Margin;

        public int Tiles { get; } = (length + mostSide - 1) / mostSide;

        public int Side => (length + Tiles - 1) / Tiles;

        [MethodImpl(Jit.Inline)]
        public int Mirror(int index) => Math.Clamp(index < 0 ? ~index : index >= length ? (2 * length) + ~index : index, 0, length - 1);
    }
}
