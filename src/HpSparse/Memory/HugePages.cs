using System.Runtime.InteropServices;

namespace HpSparse.Memory;

/// <summary>
/// Asks Linux to back a large matrix with 2 MB pages: with small ones, its first touch can take longer than its factorisation. It is
/// only advice, so failure is ignored. Transforms are better off without, because their strides then crowd into few cache sets.
/// </summary>
internal static class HugePages
{
    private const long PageBytes = 2 << 20;
    private const int MadviseHugePage = 14;

    private static readonly nint Madvise =
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out nint found)
            ? found
            : 0;

    /// <summary>Covers the whole pages that lie inside a buffer.</summary>
    public static unsafe void Advise<T>(Buffer<T> buffer)
        where T : unmanaged
    {
        long address = (long)Unsafe.AsPointer(ref MemoryMarshal.GetReference(buffer.Span)), bytes = (long)buffer.Length * sizeof(T);
        long first = (address + PageBytes - 1) & -PageBytes, end = (address + bytes) & -PageBytes;
        if (end > first && Madvise != 0)
        {
            _ = ((delegate* unmanaged<nint, nuint, int, int>)Madvise)((nint)first, (nuint)(end - first), MadviseHugePage);
        }
    }
}
