namespace HpSparse.Formats;

/// <summary>The largest things the command takes on. Every size that comes from outside passes here before it is allocated.</summary>
internal static class Limits
{
    /// <summary>The most rows, columns, samples or pixels.</summary>
    public const int MaxLength = 1 << 28;

    /// <summary>The most stored entries of one matrix; a .NET array holds little more.</summary>
    public const int MaxEntries = 2_000_000_000;

    /// <summary>Deflate cannot shrink anything further than this, so a block that claims more is damaged.</summary>
    public const int MaxCompressionRatio = 1032;

    /// <summary>Text and workbooks have no header to check. They may unpack to this many bytes, or to this many times their size.</summary>
    private const long FreelyUnpacked = 1 << 28, MostTextRatio = 100;

    /// <summary>Decoders count bytes in 32 bits, and a pixel may take eight.</summary>
    public const int MaxPixels = 1 << 26;

    public static void CheckUnpacked(long bytes, long packedBytes)
    {
        if (bytes > Math.Max(FreelyUnpacked, MostTextRatio * packedBytes))
        {
            throw new InputException(
                $"it unpacks to over {Describe(FreelyUnpacked)} and {MostTextRatio} times its size, which is the limit. "
                + "Unpack it yourself, or save it as .npy.");
        }
    }

    /// <summary>Refuses a header that promises more bytes than any compression could have put into its file.</summary>
    public static void CheckClaim(double bytes, long fileBytes, string what, double ratio = MaxCompressionRatio)
    {
        if (bytes > ratio * fileBytes)
        {
            throw new InputException($"{what} claims more than a file of {fileBytes:N0} bytes can hold. Copy or save it again.");
        }
    }

    public static void CheckPicture(long height, long width, string format)
    {
        const int BytesPerPixel = 40;
        CheckShape(height, width);
        if (height * width > MaxPixels)
        {
            throw new InputException($"the image is {height}x{width}; the limit for {format} is {MaxPixels:N0} pixels. Save it as .npy.");
        }

        CheckMemory((double)height * width * BytesPerPixel, $"a {height}x{width} image");
    }

    /// <summary>Whether this is how .NET reports a write beyond the limit on a file's size.</summary>
    public static bool IsFileTooLarge(Exception error) =>
        error is ArgumentOutOfRangeException { ParamName: "value" } && error.Source != typeof(Basis).Assembly.GetName().Name;

    public static void CheckShape(long rows, long columns)
    {
        if (rows < 1 || columns < 1)
        {
            throw new InputException($"the size is {rows}x{columns}, which is empty.");
        }

        if (rows > MaxLength || columns > MaxLength)
        {
            throw new InputException($"the size is {rows}x{columns}; the limit is {MaxLength:N0} rows or columns.");
        }
    }

    /// <summary>Refuses a dense matrix that is beyond the limits or would not fit in memory.</summary>
    public static void CheckDense(long rows, long columns, int bytesPerEntry = sizeof(double), string? advice = null, int parts = 1)
    {
        CheckShape(rows, columns);
        CheckEntries(rows * columns * parts, bytesPerEntry, $"a dense {rows}x{columns} matrix", advice);
    }

    public static void CheckEntries(long count, int bytesPerEntry, string what, string? advice = null)
    {
        if (count > MaxEntries)
        {
            throw new InputException($"{what} has {count:N0} entries; the limit is {MaxEntries:N0}. {advice}".TrimEnd());
        }

        CheckMemory((double)count * bytesPerEntry, what, advice);
    }

    /// <summary>Refuses work that needs more memory than the machine, the container or the heap limit leaves.</summary>
    public static void CheckMemory(double bytes, string what, string? advice = null)
    {
        if (bytes <= FreeBytes(collect: false))
        {
            return;
        }

        long free = FreeBytes(collect: true);
        if (bytes > free)
        {
            throw new InputException($"{what} needs {Describe(bytes)} of memory, and there is {Describe(free)}. {advice}".TrimEnd());
        }
    }

    private static long FreeBytes(bool collect) => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes - GC.GetTotalMemory(collect);

    private static string Describe(double bytes) => bytes < 1e9 ? $"{bytes / 1e6:F0} MB" : $"{bytes / 1e9:N1} GB";
}
