using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace HpSparse.Server.Storage;

internal static partial class Folders
{
    /// <summary>Puts a folder's list of names on the disk. Until then, a power cut can undo a rename or a deletion in it.</summary>
    public static void Sync(string folder)
    {
        // Windows has no such call. Elsewhere .NET refuses to open a folder, though it will flush one.
        if (!OperatingSystem.IsWindows())
        {
            const int ReadOnly = 0;
            using SafeFileHandle handle = Open(folder, ReadOnly) is >= 0 and int descriptor
                ? new(descriptor, ownsHandle: true)
                : throw new IOException($"{folder} cannot be synced: {Marshal.GetLastPInvokeErrorMessage()}.");
            RandomAccess.FlushToDisk(handle);
        }
    }

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}
