using System.Runtime.Intrinsics.X86;

namespace HpSparse.Kernels;

/// <summary>Hints at memory that will soon be read, counted from a given place. A hint never faults, wherever it points.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct Prefetcher<T>(ref T start, nint offset = 0)
    where T : unmanaged
{
    private readonly T* _origin = (T*)Unsafe.AsPointer(ref start) + offset;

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
