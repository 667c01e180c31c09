using StbImageSharp;

namespace HpSparse.Formats.Pictures;

/// <summary>JPEG, as its pixels are stored.</summary>
internal static class JpegFormat
{
    /// <summary>Even a flat picture takes a bit for each block of 64 pixels.</summary>
    private const int MostPixelsPerByte = 1024;

    private const byte Mark = 0xFF, StartOfScan = 0xDA, EndOfImage = 0xD9;

    public static DenseArray Read(Stream stream, Action<string> note) => InputException.Decoding("JPEG", () =>
    {
        ImageInfo info = ImageInfo.FromStream(stream) ?? throw new InvalidDataException("no usable header");
        Limits.CheckPicture(info.Height, info.Width, "JPEG");
        Limits.CheckClaim((double)info.Height * info.Width, stream.Length, $"a {info.Height}x{info.Width} image", MostPixelsPerByte);
        stream.Position = 0;
        Limits.CheckEntries(stream.Length, bytesPerEntry: 1, "the JPEG file");
        byte[] file = new byte[stream.Length];
        stream.ReadExactly(file);

        // The decoder would make up what is missing. The end is sought behind the segments, since a preview in them has one too.
        byte[] pixels = PassSegments(file, note).IndexOf([Mark, EndOfImage]) >= 0
            ? ImageResult.FromMemory(file, ColorComponents.RedGreenBlue).Data
            : throw new InvalidDataException("it is cut short");
        return Pixels.Collect(new(info.Height, info.Width), Pixels.Colours, byte.MaxValue, allowsGaps: false, index => pixels[index]);
    });

    /// <summary>What follows the segments that stand before the pixels.</summary>
    private static ReadOnlySpan<byte> PassSegments(ReadOnlySpan<byte> file, Action<string> note)
    {
        ReadOnlySpan<byte> exif = "Exif\0\0"u8;
        file = file[2..];
        while (file is [Mark, not (StartOfScan or Mark), byte high, byte low, .. var content])
        {
            if (content.StartsWith(exif))
            {
                Exif.NoteOrientation(content[exif.Length..], note);
            }

            file = file[Math.Min(file.Length, 2 + (high << 8) + low)..];
        }

        return file;
    }
}
