using System.Runtime.InteropServices;
using HpSparse.Kernels;
using HpSparse.Threading;

namespace HpSparse.Operators;

/// <summary>A diagonal of random ±1, packed so that it takes almost none of the cache that a long transform needs.</summary>
/// <remarks>One register holds the signs of 32. Each shift to the left brings the next register's signs into the sign bits.</remarks>
internal readonly struct Signs<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Planes = 32;

    private readonly Vector<ulong>[] _blocks;
    private readonly T[] _rest;

    public Signs(int length, SeededSource source)
    {
        _blocks = new Vector<ulong>[length / BlockLength];
        var block = new T[BlockLength];
        foreach (ref Vector<ulong> packed in _blocks.AsSpan())
        {
            source.FillSigns<T>(block, size: 1);
            for (int plane = 0; plane < Planes; plane++)
            {
                packed |= (new Vector<T>(block, plane * Vector<T>.Count) & SignBits).As<T, ulong>() >>> plane;
            }
        }

        _rest = new T[length % BlockLength];
        source.FillSigns<T>(_rest, size: 1);
    }

    private static int BlockLength => Planes * Vector<T>.Count;

    private static Vector<T> SignBits => Vector.Create(T.NegativeZero);

    [MethodImpl(Jit.Hot)]
    public void Flip(ReadOnlySpan<T> input, Span<T> output, WorkerPool? workers)
    {
        var spans = new Operands<T> { In = input, Out = output };
        Loop.Run(workers, _blocks.Length, _blocks, spans, static (blocks, x, share) => Flip(blocks, x.In, x.Out, share));
        int whole = _blocks.Length * BlockLength;
        for (int i = 0; i < _rest.Length; i++)
        {
            output[whole + i] = input[whole + i] * _rest[i];
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Flip(Vector<ulong>[] blocks, ReadOnlySpan<T> input, Span<T> output, Share share)
    {
        ReadOnlySpan<Vector<T>> sources = MemoryMarshal.Cast<T, Vector<T>>(input);
        Span<Vector<T>> targets = MemoryMarshal.Cast<T, Vector<T>>(output);
        Vector<T> signBits = SignBits;
        for (int block = share.Start; block < share.End; block++)
        {
            Vector<ulong> packed = blocks[block];
            for (int i = block * Planes; i < (block + 1) * Planes; i++)
            {
                targets[i] = sources[i] ^ (packed.As<ulong, T>() & signBits);
                packed <<= 1;
            }
        }
    }
}
