using System.Collections.Concurrent;

namespace HpSparse.Native.Boundary;

/// <summary>
/// The objects that C holds. A handle is a serial number and no address, so one that is freed, of the wrong kind or inherited through a
/// fork is an error and not a crash.
/// </summary>
internal static class Handles
{
    private const int SerialBits = 48;

    private static readonly ConcurrentDictionary<nint, object> Live = new();
    private static long _serial;

    /// <summary>Which copy of the library this is, from 1: a child process loads a new one. It fills a handle's upper bits.</summary>
    public static int Copy { get; set; }

    public static nint Add(object item)
    {
        var handle = (nint)(((long)Copy << SerialBits) | Interlocked.Increment(ref _serial));
        Live[handle] = item;
        return handle;
    }

    public static TItem Get<TItem>(nint handle, [CallerArgumentExpression(nameof(handle))] string name = "")
        where TItem : class
    {
        if (Live.TryGetValue(handle, out object? found) && found is TItem item)
        {
            return item;
        }

        throw IsInherited(handle)
            ? new CodedException(Error.Forked, "The handle was made before a fork; a child must prepare its own.")
            : new ArgumentException($"{name} is {(handle == 0 ? "null" : "freed, or no handle of that kind")}.", name);
    }

    public static void Free(nint handle)
    {
        if (handle != 0 && !IsInherited(handle))
        {
            if (!Live.TryRemove(handle, out object? item))
            {
                throw new ArgumentException("handle is freed already, or is no handle.", nameof(handle));
            }

            (item as IDisposable)?.Dispose();
        }
    }

    private static bool IsInherited(nint handle) => (long)handle >>> SerialBits is var copy and > 0 && copy < Copy;
}
