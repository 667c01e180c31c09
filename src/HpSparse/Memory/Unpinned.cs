namespace HpSparse.Memory;

/// <summary>
/// While this lasts, the thread's buffers come from the ordinary heap. That suits memory which serves one call: the pinned heap
/// is freed only by full collections, so each call would touch fresh pages. A buffer that moves loses only its alignment.
/// </summary>
internal readonly ref struct Unpinned : IDisposable
{
    [ThreadStatic]
    private static int _depth;

    public static bool IsWanted => _depth > 0;

    public static Unpinned Begin()
    {
        _depth++;
        return default;
    }

    public void Dispose() => _depth--;
}
