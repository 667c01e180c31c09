using HpSparse.Kernels;
using HpSparse.Threading;

namespace HpSparse.Transforms;

/// <summary>
/// The Walsh-Hadamard transform in Sylvester's order: entry (k, j) is ±1/√N, negative where k and j share an odd number of bits.
/// </summary>
internal sealed class WalshHadamard<V, T>(int length) : Transform<T>(length)
    where V : struct, ILanes<V, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The longest block that is transformed pass by pass. It fits in the first-level cache.</summary>
    private const int Block = 2048;

    private readonly T _scale = Real<T>.From(1 / Math.Sqrt(length));

    public override int ScratchLength => 0;

    public override void Forward(ReadOnlySpan<T> signal, Span<T> coefficients, Span<T> scratch) =>
        RunShared(signal[..Length], coefficients[..Length]);

    public override void Inverse(ReadOnlySpan<T> coefficients, Span<T> signal, Span<T> scratch) =>
        RunShared(coefficients[..Length], signal[..Length]);

    /// <summary>Joins each four neighbouring transforms of <paramref name="size"/> into one, at the places from first to end.</summary>
    [MethodImpl(Jit.Hot)]
    private static void JoinFours(Span<T> data, nint size, nint first, nint end)
    {
        for (nint start = 0; start < data.Length; start += 4 * size)
        {
            for (nint i = start + first; i < start + end; i += V.Count)
            {
                V a = V.Load(data, i), b = V.Load(data, i + size);
                V c = V.Load(data, i + (2 * size)), d = V.Load(data, i + (3 * size));
                V firstSum = a + b, firstGap = a - b, lastSum = c + d, lastGap = c - d;
                V.Store(firstSum + lastSum, data, i);
                V.Store(firstGap + lastGap, data, i + size);
                V.Store(firstSum - lastSum, data, i + (2 * size));
                V.Store(firstGap - lastGap, data, i + (3 * size));
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void JoinHalves(Span<T> data)
    {
        nint half = data.Length / 2;
        for (nint i = 0; i < half; i += V.Count)
        {
            V a = V.Load(data, i), b = V.Load(data, i + half);
            V.Store(a + b, data, i);
            V.Store(a - b, data, i + half);
        }
    }

    /// <summary>Workers take sixteen parts, and then the places of the two joins.</summary>
    private void RunShared(ReadOnlySpan<T> input, Span<T> output)
    {
        const int Parts = 16;
        if (Workers is null || Length < Parts * Block)
        {
            Run(input, output);
            return;
        }

        var spans = new Operands<T> { In = input, Out = output };
        Loop.Run(Workers, Parts, this, spans, static (me, x, share) =>
        {
            for (int size = me.Length / Parts, start = share.Start * size; start < share.End * size; start += size)
            {
                me.Run(x.In.Slice(start, size), x.Out.Slice(start, size));
            }
        });
        for (int size = Length / Parts; size < Length; size *= 4)
        {
            Loop.Run(Workers, size / V.Count, size, spans, static (size, x, share) =>
                JoinFours(x.Out, size, share.Start * V.Count, share.End * V.Count));
        }
    }

    // Depth first, so that each part is finished while some cache still holds it.
    [MethodImpl(Jit.Hot)]
    private void Run(ReadOnlySpan<T> input, Span<T> output)
    {
        if (input.Length > Block)
        {
            int quarter = input.Length / 4;
            for (int start = 0; start < input.Length; start += quarter)
            {
                Run(input.Slice(start, quarter), output.Slice(start, quarter));
            }

            JoinFours(output, quarter, 0, quarter);
            return;
        }

        TransformRegisterPairs(input, output);
        int size = 2 * V.Count;
        for (; 4 * size <= output.Length; size *= 4)
        {
            JoinFours(output, size, 0, size);
        }

        if (size < output.Length)
        {
            JoinHalves(output);
        }
    }

    /// <summary>
    /// Each round deals with the lowest bit of the index and rotates it to the top, so the last leaves the order as it was.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void TransformRegisterPairs(ReadOnlySpan<T> input, Span<T> output)
    {
        Shuffle<V, T> evens = Shuffle<V, T>.Evens(), odds = Shuffle<V, T>.Odds();
        V scale = V.Broadcast(_scale);
        for (nint i = 0; i < input.Length; i += 2 * V.Count)
        {
            V a = V.Load(input, i) * scale, b = V.Load(input, i + V.Count) * scale;
            for (int bit = 1; bit <= V.Count; bit *= 2)
            {
                V even = evens.Of(a, b), odd = odds.Of(a, b);
                a = even + odd;
                b = even - odd;
            }

            V.Store(a, output, i);
            V.Store(b, output, i + V.Count);
        }
    }
}
