using System.Buffers.Binary;

namespace HpSparse.Formats.Hdf5;

/// <summary>Stores each entry as its distance from the chunk's least, in as few bits as that takes; a float to so many decimals.</summary>
internal static class ScaleOffsetFilter
{
    private const int HeaderBytes = 21, PlaceOfLeast = 5;

    public static byte[] Undo(byte[] packed, long[] settings, int chunkBytes)
    {
        (int factor, bool isFloat, int size) = ((int)settings[1], settings[3] == 1, (int)settings[4]);
        (bool bigEndian, bool hasFill, long fill) = (settings[6] == 1, settings[7] == 1, settings[8] | (settings[9] << 32));
        if (!isFloat && factor == 8 * size)
        {
            return packed;
        }

        int bits = BinaryPrimitives.ReadInt32LittleEndian(packed);
        long least = BinaryPrimitives.ReadInt64LittleEndian(packed.AsSpan(PlaceOfLeast));
        bool isWhole = bits == 8 * size;
        byte[] bytes = isWhole ? packed[HeaderBytes..] : new byte[chunkBytes];
        Span<byte> word = stackalloc byte[sizeof(long)];
        for (int index = 0; index < chunkBytes / size; index++)
        {
            Span<byte> entry = bytes.AsSpan(index * size, size);
            if (!isWhole)
            {
                long distance = ReadBits(packed.AsSpan(HeaderBytes), (long)index * bits, bits);
                BinaryPrimitives.WriteInt64LittleEndian(word, hasFill && distance == (1L << bits) - 1 ? fill : Restore(distance));
                word[..size].CopyTo(entry);
            }

            if (bigEndian)
            {
                entry.Reverse();
            }
        }

        return bytes;

        long Restore(long distance) => (isFloat, size) switch
        {
            (false, _) => least + distance,
            (true, sizeof(float)) =>
                BitConverter.SingleToInt32Bits((distance / MathF.Pow(10, factor)) + BitConverter.Int32BitsToSingle((int)least)),
            _ => BitConverter.DoubleToInt64Bits((distance / Math.Pow(10, factor)) + BitConverter.Int64BitsToDouble(least)),
        };
    }

    private static long ReadBits(ReadOnlySpan<byte> bytes, long first, int count)
    {
        long number = 0;
        for (long bit = first; bit < first + count; bit++)
        {
            number = (2 * number) + ((bytes[(int)(bit / 8)] >> (7 - (int)(bit % 8))) & 1);
        }

        return number;
    }
}
