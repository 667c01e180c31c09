using System.Runtime.InteropServices;

namespace HpSparse.Benchmarks.Peers;

/// <summary>The system's OpenBLAS, on one thread.</summary>
internal static unsafe class OpenBlas
{
    private static readonly nint Library = Load();

    public static bool IsPresent => Library != 0;

    /// <summary>Its version, and the kernels that it chose for this processor.</summary>
    public static string Description => IsPresent
        ? $"{string.Join(' ', Text("openblas_get_config").Split(' ').Take(2))} (`openblas_get_corename()` = "
            + $"{Text("openblas_get_corename")})"
        : "OpenBLAS not installed";

    public static void* Export(string name) => (void*)NativeLibrary.GetExport(Library, name);

    private static string Text(string function) => Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)Export(function))()) ?? "";

    private static nint Load()
    {
        if (!NativeLibrary.TryLoad("libopenblas.so.0", out nint library)
            && !NativeLibrary.TryLoad("libopenblas", typeof(OpenBlas).Assembly, null, out library))
        {
            Console.Error.WriteLine("OpenBLAS was not found, so its comparisons are skipped. On Debian, install libopenblas-dev.");
            return 0;
        }

        ((delegate* unmanaged<int, void>)NativeLibrary.GetExport(library, "openblas_set_num_threads"))(1);
        return library;
    }
}
