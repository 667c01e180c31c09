using System.Runtime.InteropServices;

namespace HpSparse.Memory;

/// <summary>
/// Zeroed memory that starts on a cache line and is padded to whole lines. It is an array on the pinned heap, so it
/// never moves, has nothing to dispose and cannot be used after it is freed.
/// </summary>
internal readonly struct Buffer<T>
    where T : unmanaged
{
    private const int LineBytes = 64;

    private readonly T[] _array;
    private readonly int _offset;

    /// <param name="length">The number of elements.</param>
    /// <param name="zeroed">False for memory that is seldom used, and is always written first. It then costs nothing until it is.</param>
    public Buffer(int length, bool zeroed = true)
    {
        int size = checked(PadToLine(length) + Line);
        bool pinned = !Unpinned.IsWanted;
        _array = zeroed ? GC.AllocateArray<T>(size, pinned) : GC.AllocateUninitializedArray<T>(size, pinned);
        long address = Marshal.UnsafeAddrOfPinnedArrayElement(_array, 0);
        _offset = (int)(-address & (LineBytes - 1)) / Unsafe.SizeOf<T>();
        Length = length;
    }

    /// <summary>The elements in a cache line, which is a whole number of vectors at every width.</summary>
    public static int Line => LineBytes / Unsafe.SizeOf<T>();

    public int Length { get; }

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_array), _offset), Length);
    }

    /// <summary>The contents and their padding. A kernel that maps zero to zero can run over it with no tail.</summary>
    public Span<T> Padded
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
        get => MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(Span), PadToLine(Length));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int PadToLine(int length) => (length + Line - 1) & -Line;
}
