using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using StbImageSharp;
using StbImageWriteSharp;

namespace HpSparse.Formats.Pictures;

/// <summary>PNG. Pixels are read as they are stored: 0 to 255, or 0 to 65535 at 16 bits.</summary>
internal static class PngFormat
{
    private const int ChunkOverhead = 12;
    private const int Channels = 4;
    private const int MaxBytesPerPixel = Channels * sizeof(ushort);

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    public static unsafe DenseArray Read(Stream stream, bool allowsGaps, Action<string> note)
    {
        bool isDeep = Inspect(stream, note);
        stream.Position = 0;
        int width, height, storedChannels;
        var context = new StbImage.stbi__context(stream);
        ushort* pixels = StbImage.stbi__load_and_postprocess_16bit(context, &width, &height, &storedChannels, Channels);
        if (pixels is null)
        {
            throw new InputException(
                $"the PNG cannot be decoded ({InputException.Quote(StbImage.stbi__g_failure_reason)}). Save it again.");
        }

        try
        {
            int shift = isDeep ? 0 : 8;
            DenseArray picture =
                Pixels.Collect(new(height, width), Channels, ushort.MaxValue >> shift, allowsGaps, index => pixels[index] >> shift);
            return picture with { Bits = 16 - shift };
        }
        finally
        {
            System.Runtime.InteropServices.Marshal.FreeHGlobal((nint)pixels);
        }
    }

    /// <summary>Writes grey or colour, rounded and clipped: to 8 bits, or to 16 if the source had more than 8.</summary>
    public static void Write(Stream stream, DenseArray image)
    {
        int width = image.Columns / image.Depth;
        if (image.Bits > 8)
        {
            WriteDeep(stream, image, width);
            return;
        }

        byte[] pixels = Array.ConvertAll(image.Values, value => (byte)Math.Clamp(Math.Round(value), 0, byte.MaxValue));
        new ImageWriter().WritePng(pixels, width, image.Rows, (StbImageWriteSharp.ColorComponents)image.Depth, stream);
    }

    /// <summary>The encoder has only 8 bits, and a PNG with unfiltered rows is simple.</summary>
    private static void WriteDeep(Stream stream, DenseArray image, int width)
    {
        using var packed = new MemoryStream();
        using (var packer = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            foreach (double[] row in image.Values.Chunk(image.Columns))
            {
                packer.Write([0, .. row.SelectMany(value => BigEndian((uint)Math.Clamp(Math.Round(value), 0, ushort.MaxValue))[2..])]);
            }
        }

        byte colourType = (byte)(image.Depth - 1);
        stream.Write(Magic);
        WriteChunk([.. "IHDR"u8, .. BigEndian((uint)width), .. BigEndian((uint)image.Rows), 16, colourType, 0, 0, 0]);
        WriteChunk([.. "IDAT"u8, .. packed.ToArray()]);
        WriteChunk([.. "IEND"u8]);

        void WriteChunk(byte[] named) =>
            stream.Write([.. BigEndian((uint)named.Length - 4), .. named, .. BigEndian(Crc32.HashToUInt32(named))]);

        static byte[] BigEndian(uint value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];
    }

    /// <summary>
    /// Checks what the decoder takes on trust: the image's size, the chunks' lengths, and that the compressed pixels
    /// are intact and unpack to no more than the image holds. Returns whether samples have 16 bits.
    /// </summary>
    private static bool Inspect(Stream stream, Action<string> note)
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
        Limits.CheckPicture(height, width, "PNG");
        Limits.CheckEntries(stream.Length, 3, "the PNG file");

        // Each row of each interlaced pass starts with one more byte.
        long allowed = (height * width * MaxBytesPerPixel) + (4 * height) + 16;
        using var unpacked = new ZLibStream(CollectPixelChunks(stream, note), CompressionMode.Decompress);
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

    private static MemoryStream CollectPixelChunks(Stream stream, Action<string> note)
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
                pixels.Write(Next(length));
            }
            else if (chunk.EndsWith("eXIf"u8))
            {
                Exif.NoteOrientation(Next(length), note);
            }
            else if (chunk.EndsWith("fdAT"u8))
            {
                throw new InputException("the PNG is an animation. Save one of its frames by itself.");
            }
        }
        while (!chunk.EndsWith("IEND"u8));

        pixels.Position = 0;
        return pixels;

        byte[] Next(long length)
        {
            byte[] data = new byte[length];
            stream.ReadExactly(data);
            return data;
        }
    }
}
