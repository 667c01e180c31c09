using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Filters.Kalman;

/// <summary>
/// The echo that both paths predict for the current block, as pairs with the foreground's first. It starts as what earlier blocks cause.
/// Each new input then adds its own echo to the rest of the block, so there is no delay.
/// </summary>
internal sealed class BlockEcho<T>(int block)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> _echoes = new(2 * block);

    /// <summary>Behind two lines of zeros, which let every addition start on a whole register.</summary>
    private readonly Buffer<T> _head = new(Zeros + (2 * block));

    public Span<T> Echoes => _echoes.Span;

    /// <summary>The weights of the first partition.</summary>
    public Span<T> Head => _head.Span[Zeros..];

    private static int Zeros => 2 * Buffer<T>.Line;

    /// <param name="start">The place in the block of the first input.</param>
    /// <param name="inputs">They may be cut in any way, since each echo adds up its terms in the same order.</param>
    [MethodImpl(Jit.Inline)]
    public void Add(int start, ReadOnlySpan<T> inputs)
    {
        if (Jit.IsWide)
        {
            Add<Wide<T>>(start, inputs);
        }
        else if (Vector.IsHardwareAccelerated)
        {
            Add<Native<T>>(start, inputs);
        }
        else
        {
            Add<Scalar<T>>(start, inputs);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Add<V>(int start, ReadOnlySpan<T> inputs)
        where V : struct, ILanes<V, T>
    {
        Span<T> echoes = Echoes, head = _head.Span;
        int n = 0;
        for (; n + 4 <= inputs.Length; n += 4)
        {
            V a = V.Broadcast(inputs[n]), b = V.Broadcast(inputs[n + 1]), c = V.Broadcast(inputs[n + 2]), d = V.Broadcast(inputs[n + 3]);
            for (nint i = 2 * (start + n) & -V.Count, lag = Zeros - (2 * (start + n)); i < echoes.Length; i += V.Count)
            {
                V sum = V.MultiplyAdd(b, V.Load(head, i + lag - 2), V.MultiplyAdd(a, V.Load(head, i + lag), V.Load(echoes, i)));
                V.Store(V.MultiplyAdd(d, V.Load(head, i + lag - 6), V.MultiplyAdd(c, V.Load(head, i + lag - 4), sum)), echoes, i);
            }
        }

        for (; n < inputs.Length; n++)
        {
            V factor = V.Broadcast(inputs[n]);
            for (nint i = 2 * (start + n) & -V.Count, lag = Zeros - (2 * (start + n)); i < echoes.Length; i += V.Count)
            {
                V.Store(V.MultiplyAdd(factor, V.Load(head, i + lag), V.Load(echoes, i)), echoes, i);
            }
        }
    }
}
