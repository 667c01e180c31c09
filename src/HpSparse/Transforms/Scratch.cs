using System.Runtime.InteropServices;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Transforms;

/// <summary>Cuts a caller's scratch into parts that start on cache lines.</summary>
internal static class Scratch<T>
    where T : unmanaged
{
    /// <summary>How much scratch <see cref="Take"/> may use up for a part of <paramref name="length"/>.</summary>
    public static int Room(int length) => length + Buffer<T>.Line;

    /// <summary>Cuts a part off the front. If the collector then moves the memory, only speed is lost.</summary>
    [MethodImpl(Jit.Inline)]
    public static unsafe Span<T> Take(scoped ref Span<T> scratch, int length)
    {
        // An aligned start skips a whole line, which keeps parts whose length is a power of two out of each other's cache sets.
        nuint position = (nuint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(scratch)) / (nuint)sizeof(T);
        int skip = Buffer<T>.Line - (int)(position % (nuint)Buffer<T>.Line);
        Span<T> part = scratch.Slice(skip, length);
        scratch = scratch[(skip + length)..];
        return part;
    }
}
