using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HpSparse.Kernels;

/// <summary>What the kernels ask of the compiler.</summary>
internal static class Jit
{
    /// <summary>For the pieces that a kernel is assembled from.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// For a kernel's loop. It skips tiering, so a service's first request runs optimised code, and it keeps the
    /// loop out of its callers, whose inlining budget would not cover the lane operations.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>Whether kernels run on <see cref="Wide{T}"/> rather than <see cref="Native{T}"/>. A constant to the compiler.</summary>
    public static bool IsWide => Vector512.IsHardwareAccelerated && Avx512DQ.IsSupported;
}
