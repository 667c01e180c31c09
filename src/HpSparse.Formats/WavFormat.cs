using System.Buffers.Binary;
using System.Numerics.Tensors;
using System.Text;

namespace HpSparse.Formats;

/// <summary>Sound in a RIFF, RIFX or RF64 file, a channel in each column. Integer samples are scaled so that full scale is 1.</summary>
internal sealed class WavFormat(Stream stream, bool bigEndian)
{
    /// <summary>A file counts its bytes in 32 bits, and a sample may take eight.</summary>
    public const int MaxWrittenSamples = (int)(uint.MaxValue / sizeof(double)) - 8;

    private const int IntegerSamples = 1, FloatSamples = 3, Extensible = 0xFFFE;

    /// <summary>A program that writes to a pipe cannot go back to fill in the size, and puts zero or at least this much.</summary>
    private const long UnknownSize = 0x7FFF_0000;

    public static bool Matches(ReadOnlySpan<byte> head) =>
        head.Length >= 12 && head[8..].StartsWith("WAVE"u8) && Encoding.ASCII.GetString(head[..4]) is "RIFF" or "RIFX" or "RF64" or "BW64";

    public static DenseArray Read(Stream stream)
    {
        stream.Position = 3;
        return new WavFormat(stream, bigEndian: stream.ReadByte() == 'X').Read();
    }

    /// <summary>Writes floating-point samples, which cannot clip: of 32 bits, or of 64 if the source had more than 24.</summary>
    public static void Write(Stream stream, DenseArray array)
    {
        const uint HeaderBytes = 50;
        int rate = array.SampleRate ?? throw new InvalidOperationException("Only sound is written as WAV.");
        int size = array.Bits > 24 ? sizeof(double) : sizeof(float), channels = array.IsFlat ? 1 : array.Columns;
        uint dataBytes = (uint)array.Values.Length * (uint)size;
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write("RIFF"u8);
        writer.Write(HeaderBytes + dataBytes);
        writer.Write("WAVEfmt "u8);
        writer.Write(18);
        writer.Write((ushort)FloatSamples);
        writer.Write((ushort)channels);
        writer.Write(rate);
        writer.Write(rate * channels * size);
        writer.Write((ushort)(channels * size));
        writer.Write((ushort)(8 * size));
        writer.Write((ushort)0); // No extension follows.
        writer.Write("fact"u8);
        writer.Write(sizeof(int));
        writer.Write(array.Values.Length / channels);
        writer.Write("data"u8);
        writer.Write(dataBytes);
        if (size == sizeof(double))
        {
            ElementType.WriteDoubles(stream, array.Values);
        }
        else
        {
            Array.ForEach(array.Values, sample => writer.Write((float)Math.Clamp(sample, float.MinValue, float.MaxValue)));
        }
    }

    private DenseArray Read()
    {
        long fileSize = Number(4);
        stream.Position = "RIFF....WAVE".Length;
        Layout? layout = null;
        long? longSize = null;
        byte[] name = new byte[4];
        while (true)
        {
            stream.ReadExactly(name);
            long size = Number(4), left = stream.Length - stream.Position, end = stream.Position + size + (size & 1);
            switch (Encoding.ASCII.GetString(name))
            {
                case "fmt ":
                    layout = ReadLayout();
                    break;
                case "ds64":
                    Number(8); // The file's size.
                    longSize = Number(8);
                    break;
                case "data":
                    bool isUnknown =
                        (size >= UnknownSize && size > left) || size == uint.MaxValue || (size == 0 && fileSize <= stream.Position);
                    return layout is null
                        ? throw new InputException("the WAV file has no format chunk before its samples. Save it again.")
                        : ReadSamples(!isUnknown ? size : longSize > 0 ? longSize.Value : left, layout);
            }

            stream.Position = Math.Min(end, stream.Length);
        }
    }

    private Layout ReadLayout()
    {
        long encoding = Number(2), channels = Number(2), rate = Number(4);
        Number(4); // Bytes a second.
        long frameSize = Number(2), bits = Number(2), size = frameSize / Math.Max(channels, 1);
        if (encoding == Extensible)
        {
            Number(8); // The extension's size, the valid bits and the speakers.

            // The encoding is 32 bits of a GUID. In RIFX, SoX turns round each half of them and not the whole.
            encoding = Number(2) | Number(2);
        }

        char kind = (encoding, size) switch
        {
            (IntegerSamples, 1) => 'u',
            (IntegerSamples, 2 or 3 or 4) => 'i',
            (FloatSamples, 4 or 8) => 'f',
            _ =>
                throw new InputException($"WAV encoding {encoding} with {bits}-bit samples is not supported. Save it as PCM or as floats."),
        };
        return rate is >= 1 and <= int.MaxValue && bits >= 1 && bits <= 8 * size && size * channels == frameSize
            ? new(kind, (int)size, (int)channels, (int)rate)
            : throw new InputException(
                $"the WAV header is damaged: it gives {channels} channels of {bits} bits in {frameSize} bytes at {rate} Hz. "
                + "Save it again.");
    }

    private DenseArray ReadSamples(long bytes, Layout layout)
    {
        var axes = new Axes(bytes / layout.Size / layout.Channels, layout.Channels);
        ElementType type = ElementType.Find(layout.Kind, layout.Size, bigEndian)!;
        DenseArray sound = type.ReadArray(stream, axes, columnMajor: false, stream.Length - stream.Position);
        if (layout.Kind != 'f')
        {
            double fullScale = 1L << ((8 * layout.Size) - 1);
            TensorPrimitives.Subtract(sound.Values, layout.Kind == 'u' ? fullScale : 0, sound.Values);
            TensorPrimitives.Divide(sound.Values, fullScale, sound.Values);
        }

        int bits = layout is { Kind: 'f', Size: sizeof(float) } ? 24 : 8 * layout.Size;
        return sound with { IsFlat = layout.Channels == 1, SampleRate = layout.Rate, Bits = bits };
    }

    private long Number(int bytes)
    {
        Span<byte> word = stackalloc byte[sizeof(long)];
        stream.ReadExactly(word[..bytes]);
        if (bigEndian)
        {
            word[..bytes].Reverse();
        }

        return BinaryPrimitives.ReadInt64LittleEndian(word);
    }

    private sealed record Layout(char Kind, int Size, int Channels, int Rate);
}
