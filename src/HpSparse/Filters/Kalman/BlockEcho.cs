using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters.Kalman;

/// <summary>
/// The echo that both paths predict for the current block, as pairs with the steady path's first. It starts as what earlier blocks cause.
/// Each new input then adds its own echo to the rest of the block, so there is no delay.
/// </summary>
internal sealed class BlockEcho<T>(int block)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _echoes = new(2 * block);

    /// <summary>Behind a line of zeros, which lets every addition start on a whole register.</summary>
    private readonly Buffer<T> _head = new(Buffer<T>.Line + (2 * block));

    public Span<T> Echoes => _echoes.Span;

    /// <summary>The weights of the first partition.</summary>
    public Span<T> Head => _head.Span[Buffer<T>.Line..];

    [MethodImpl(Jit.Inline)]
    private void Add<V>(int sample, T input)
        where V : struct, ILanes<V, T>
    {
        Span<T> echoes = Echoes, head = _head.Span;
        V factor = V.Broadcast(input);
        for (nint i = 2 * sample & -V.Count, lag = Buffer<T>.Line - (2 * sample); i < echoes.Length; i += V.Count)
        {
            V.Store(V.MultiplyAdd(factor, V.Load(head, i + lag), V.Load(echoes, i)), echoes, i);
        }
    }

    [MethodImpl(Jit.Inline)]
    public void Add(int sample, T input)
    {
        if (Jit.IsWide)
        {
            Add<Wide<T>>(sample, input);
        }
        else if (Vector.IsHardwareAccelerated)
        {
            Add<Native<T>>(sample, input);
        }
        else
        {
            Add<Scalar<T>>(sample, input);
        }
    }
}
