using System.Buffers.Binary;
using System.IO.Compression;
using StbImageSharp;
using StbImageWriteSharp;

namespace HpSparse.Cli.Formats;

/// <summary>Greyscale PNG. Pixels are read as they are stored: 0 to 255, or 0 to 65535 at 16 bits.</summary>
internal static class PngFormat
{
    /// <summary>The decoder counts bytes in 32 bits, and a pixel may take eight.</summary>
    public const int MaxPixels = 1 << 26;

    private const int ChunkOverhead = 12;
    private const int Channels = 4;
    private const int MaxBytesPerPixel = Channels * sizeof(ushort);

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    public static unsafe DenseArray Read(Stream stream, bool allowsGaps)
    {
        bool isDeep = Inspect(stream);
        stream.Position = 0;
        int width, height, storedChannels;
        ushort* pixels = StbImage.stbi__load_and_postprocess_16bit(new StbImage.stbi__context(stream), &width, &height, &storedChannels, Channels);
        if (pixels is null)
        {
            throw new InputException($"the PNG cannot be decoded ({InputException.Quote(StbImage.stbi__g_failure_reason)}). Save it again.");
        }

        try
        {
            return ToGrey(new ReadOnlySpan<ushort>(pixels, width * height * Channels), height, width, isDeep, allowsGaps);
        }
        finally
        {
            System.Runtime.InteropServices.Marshal.FreeHGlobal((nint)pixels);
        }
    }

    /// <summary>Writes 8-bit grey, rounded and clipped to 0..255.</summary>
    public static void Write(Stream stream, DenseArray image)
    {
        byte[] pixels = Array.ConvertAll(image.Values, value => (byte)Math.Clamp(Math.Round(value), 0, byte.MaxValue));
        new ImageWriter().WritePng(pixels, image.Columns, image.Rows, StbImageWriteSharp.ColorComponents.Grey, stream);
    }

    private static DenseArray ToGrey(ReadOnlySpan<ushort> pixels, int height, int width, bool isDeep, bool allowsGaps)
    {
        var image = DenseArray.Allocate(height, width);
        for (int index = 0; index < image.Values.Length; index++)
        {
            ReadOnlySpan<ushort> pixel = pixels.Slice(index * Channels, Channels);
            if (allowsGaps && pixel[3] == 0)
            {
                image.Values[index] = double.NaN;
                continue;
            }

            if (pixel[0] != pixel[1] || pixel[0] != pixel[2] || pixel[3] != ushort.MaxValue)
            {
                throw new InputException(
                    $"the pixel in row {(index / width) + 1}, column {(index % width) + 1} has colour or transparency. Convert the image to greyscale.");
            }

            image.Values[index] = isDeep ? pixel[0] : pixel[0] >> 8;
        }

        return image with { IsImage = true };
    }

    /// <summary>
    /// Checks what the decoder takes on trust: the image's size, the chunks' lengths, and that the compressed pixels
    /// are intact and unpack to no more than the image holds. Returns whether samples have 16 bits.
    /// </summary>
    private static bool Inspect(Stream stream)
    {
        Span<byte> header = stackalloc byte[17];
        stream.Position = Magic.Length;
        stream.ReadExactly(header);
        if (!header[4..].StartsWith("IHDR"u8))
        {
            throw new InputException("the PNG does not start with its header. Save it again.");
        }

        long width = BinaryPrimitives.ReadUInt32BigEndian(header[8..]);
        long height = BinaryPrimitives.ReadUInt32BigEndian(header[12..]);
        Limits.CheckShape(height, width);
        if (height * width > MaxPixels)
        {
            throw new InputException($"the image is {height}x{width}; the limit for PNG is {MaxPixels:N0} pixels. Save it as .npy.");
        }

        Limits.CheckEntries(stream.Length, 3, "the PNG file");
        Limits.CheckMemory(height * width * 3.0 * MaxBytesPerPixel, $"a {height}x{width} image");

        // Each row of each interlaced pass starts with one more byte.
        long allowed = (height * width * MaxBytesPerPixel) + (4 * height) + 16;
        using var unpacked = new ZLibStream(CollectPixelChunks(stream), CompressionMode.Decompress);
        byte[] buffer = new byte[1 << 16];
        for (int read; (read = unpacked.Read(buffer)) > 0;)
        {
            allowed -= read;
            if (allowed < 0)
            {
                throw new InputException($"the PNG unpacks to more than a {height}x{width} image holds. Save it again.");
            }
        }

        return header[16] == 16;
    }

    private static MemoryStream CollectPixelChunks(Stream stream)
    {
        var pixels = new MemoryStream();
        Span<byte> chunk = stackalloc byte[8];
        long position = Magic.Length;
        do
        {
            stream.Position = position;
            stream.ReadExactly(chunk);
            long length = BinaryPrimitives.ReadUInt32BigEndian(chunk);
            position += length + ChunkOverhead;
            if (position > stream.Length)
            {
                throw new EndOfStreamException();
            }

            if (chunk.EndsWith("IDAT"u8))
            {
                byte[] data = new byte[length];
                stream.ReadExactly(data);
                pixels.Write(data);
            }
        }
        while (!chunk.EndsWith("IEND"u8));

        pixels.Position = 0;
        return pixels;
    }
}
