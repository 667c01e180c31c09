using System.Runtime.Intrinsics.X86;
using HpSparse.Memory;

namespace HpSparse.Kernels;

/// <summary>Hints at memory that will soon be read, counted from a given place. A hint never faults, wherever it points.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct Prefetcher<T>(ref T start, nint offset = 0)
    where T : unmanaged
{
    private readonly T* _origin = (T*)Unsafe.AsPointer(ref start) + offset;

    /// <summary>Starts to bring a whole span into the second-level cache.</summary>
    [MethodImpl(Jit.Hot)]
    public static void FetchAll(Span<T> values)
    {
        for (int i = 0; Sse.IsSupported && i < values.Length; i += Buffer<T>.Line)
        {
            Sse.Prefetch1(Unsafe.AsPointer(ref values[i]));
        }
    }

    /// <summary>Fetches the cache line that holds an element.</summary>
    [MethodImpl(Jit.Inline)]
    public void Fetch(nint index)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(_origin + index);
        }
    }
}
