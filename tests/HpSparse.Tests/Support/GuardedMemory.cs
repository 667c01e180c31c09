using System.Runtime.InteropServices;

namespace HpSparse.Tests.Support;

/// <summary>Memory between two unmapped pages, so that an unchecked access outside a span ends the test run.</summary>
internal sealed unsafe partial class GuardedMemory : IDisposable
{
    private const int UsableBytes = 1 << 21;

    private static readonly int Page = Environment.SystemPageSize;

    private readonly byte* _block = (byte*)NativeMemory.AlignedAlloc((nuint)(UsableBytes + (2 * Page)), (nuint)Page);

    public GuardedMemory() => SetAccess(false);

    /// <summary>A copy of <paramref name="values"/> that ends at the page after it, or starts at the page before it.</summary>
    public Span<T> Place<T>(ReadOnlySpan<T> values, bool atEnd = true)
        where T : unmanaged
    {
        var usable = new Span<T>(_block + Page, UsableBytes / sizeof(T));
        Span<T> placed = atEnd ? usable[^values.Length..] : usable[..values.Length];
        values.CopyTo(placed);
        return placed;
    }

    public void Dispose()
    {
        SetAccess(true);
        NativeMemory.AlignedFree(_block);
    }

    private void SetAccess(bool allowed)
    {
        SetAccess(_block, allowed);
        SetAccess(_block + Page + UsableBytes, allowed);
    }

    private static void SetAccess(byte* page, bool allowed) => Assert.True(OperatingSystem.IsWindows()
        ? VirtualProtect(page, (nuint)Page, allowed ? 4u : 1u, out _) != 0
        : Protect(page, (nuint)Page, allowed ? 3 : 0) == 0);

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(void* address, nuint length, int protection);

    [LibraryImport("kernel32")]
    private static partial int VirtualProtect(void* address, nuint length, uint protection, out uint previous);
}
