using System.Numerics.Tensors;
using System.Text;

namespace HpSparse.Cli.Formats;

/// <summary>Mono sound in a RIFF WAVE file. Integer samples are scaled so that full scale is 1, as floating-point ones are.</summary>
internal static class WavFormat
{
    private const ushort IntegerSamples = 1;
    private const ushort FloatSamples = 3;
    private const ushort Extensible = 0xFFFE;

    public static DenseArray Read(Stream stream)
    {
        using var reader = new BinaryReader(stream, Encoding.ASCII, leaveOpen: true);
        stream.Position = "RIFF....WAVE".Length;
        Layout? layout = null;
        while (true)
        {
            string name = Encoding.ASCII.GetString(reader.ReadBytes(4));
            long size = reader.ReadUInt32();
            if (name == "data")
            {
                return ReadSamples(stream, size, layout ?? throw new InputException("the WAV file has no format chunk before its samples. Save it again."));
            }

            long end = stream.Position + size + (size & 1);
            if (name == "fmt ")
            {
                layout = ReadLayout(reader);
            }

            stream.Position = Math.Min(end, stream.Length);
        }
    }

    /// <summary>Writes 32-bit floating-point samples, which cannot clip.</summary>
    public static void Write(Stream stream, DenseArray array)
    {
        const uint HeaderBytes = 36;
        int rate = array.SampleRate ?? throw new InvalidOperationException("Only sound is written as WAV.");
        uint dataBytes = (uint)array.Values.Length * sizeof(float);
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write("RIFF"u8);
        writer.Write(HeaderBytes + dataBytes);
        writer.Write("WAVEfmt "u8);
        writer.Write(16);
        writer.Write(FloatSamples);
        writer.Write((ushort)1);
        writer.Write(rate);
        writer.Write(rate * sizeof(float));
        writer.Write((ushort)sizeof(float));
        writer.Write((ushort)32);
        writer.Write("data"u8);
        writer.Write(dataBytes);
        foreach (double sample in array.Values)
        {
            writer.Write((float)Math.Clamp(sample, float.MinValue, float.MaxValue));
        }
    }

    private static Layout ReadLayout(BinaryReader reader)
    {
        ushort encoding = reader.ReadUInt16();
        ushort channels = reader.ReadUInt16();
        int rate = reader.ReadInt32();
        reader.ReadUInt32(); // Bytes a second.
        ushort size = reader.ReadUInt16();
        ushort bits = reader.ReadUInt16();
        if (encoding == Extensible)
        {
            reader.ReadUInt64(); // The extension's size, the valid bits and the speakers.
            encoding = reader.ReadUInt16();
        }

        if (channels != 1)
        {
            throw new InputException($"the sound has {channels} channels. Save one channel to a mono file.");
        }

        char kind = (encoding, size) switch
        {
            (IntegerSamples, 1) => 'u',
            (IntegerSamples, 2 or 3 or 4) => 'i',
            (FloatSamples, 4 or 8) => 'f',
            _ => throw new InputException($"WAV encoding {encoding} with {bits}-bit samples is not supported. Save it as PCM or floating point."),
        };
        if (rate < 1 || bits > 8 * size || bits < 1)
        {
            throw new InputException($"the WAV header is damaged: it gives {bits} bits in {size} bytes at {rate} Hz. Save the file again.");
        }

        return new(kind, size, rate);
    }

    private static DenseArray ReadSamples(Stream stream, long size, Layout layout)
    {
        // A program that writes to a pipe cannot go back to fill in the size.
        long left = stream.Length - stream.Position;
        long count = (size == uint.MaxValue ? left : size) / layout.Size;
        DenseArray sound = ElementType.Find(layout.Kind, layout.Size)!.ReadArray(stream, new(count, 1), columnMajor: false, left);
        if (layout.Kind != 'f')
        {
            double fullScale = 1L << ((8 * layout.Size) - 1);
            TensorPrimitives.Subtract(sound.Values, layout.Kind == 'u' ? fullScale : 0, sound.Values);
            TensorPrimitives.Divide(sound.Values, fullScale, sound.Values);
        }

        return sound with { IsFlat = true, SampleRate = layout.Rate };
    }

    private sealed record Layout(char Kind, int Size, int Rate);
}
