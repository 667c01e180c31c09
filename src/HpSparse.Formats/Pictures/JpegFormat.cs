using StbImageSharp;

namespace HpSparse.Formats.Pictures;

/// <summary>JPEG, as its pixels are stored: a note of the camera's orientation is not applied.</summary>
internal static class JpegFormat
{
    /// <summary>Even a flat picture takes a bit for each block of 64 pixels.</summary>
    private const int MostPixelsPerByte = 1024;

    public static DenseArray Read(Stream stream) => InputException.Decoding("JPEG", () =>
    {
        ImageInfo info = ImageInfo.FromStream(stream) ?? throw new InvalidDataException("no usable header");
        Limits.CheckPicture(info.Height, info.Width, "JPEG");
        Limits.CheckClaim((double)info.Height * info.Width, stream.Length, $"a {info.Height}x{info.Width} image", MostPixelsPerByte);
        stream.Position = 0;
        Limits.CheckEntries(stream.Length, bytesPerEntry: 1, "the JPEG file");
        byte[] file = new byte[stream.Length];
        stream.ReadExactly(file);
        byte[] pixels = HasEnd(file)
            ? ImageResult.FromMemory(file, ColorComponents.RedGreenBlue).Data
            : throw new InvalidDataException("it is cut short");
        return Pixels.Collect(new(info.Height, info.Width), Pixels.Colours, bits: 8, allowsGaps: false, index => pixels[index]);
    });

    /// <summary>
    /// The decoder would make up what is missing. The segments before the pixels are skipped, since a preview has an end too.
    /// </summary>
    private static bool HasEnd(ReadOnlySpan<byte> file)
    {
        const byte Mark = 0xFF, StartOfScan = 0xDA, EndOfImage = 0xD9;
        file = file[2..];
        while (file is [Mark, not (StartOfScan or Mark), byte high, byte low, ..])
        {
            file = file[Math.Min(file.Length, 2 + (high << 8) + low)..];
        }

        return file.IndexOf([Mark, EndOfImage]) >= 0;
    }
}
