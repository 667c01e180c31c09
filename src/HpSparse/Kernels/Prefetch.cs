using System.Runtime.Intrinsics.X86;

namespace HpSparse.Kernels;

internal static class Prefetch
{
    /// <summary>Hints that the cache line at an element will soon be read. A hint never faults, wherever it points.</summary>
    [MethodImpl(Jit.Inline)]
    public static unsafe void Line<T>(ref T start, nint index)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((T*)Unsafe.AsPointer(ref start) + index);
        }
    }
}
