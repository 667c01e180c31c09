using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace HpSparse.Formats;

/// <summary>How one number is stored in a binary file.</summary>
internal sealed class ElementType
{
    private const int ChunkLength = 8192;

    private readonly Func<ReadOnlySpan<byte>, double> _decode;
    private readonly bool _bigEndian;

    private ElementType(int size, bool bigEndian, Func<ReadOnlySpan<byte>, double> decode)
    {
        Size = size;
        _bigEndian = bigEndian;
        _decode = decode;
    }

    public int Size { get; }

    /// <summary>
    /// The type that NumPy would call <paramref name="kind"/> (b, i, u or f) of <paramref name="size"/> bytes, if there is one.
    /// </summary>
    public static ElementType? Find(char kind, int size, bool bigEndian = false)
    {
        Func<ReadOnlySpan<byte>, double>? decode = (kind, size) switch
        {
            ('b', 1) => bytes => bytes[0] == 0 ? 0 : 1,
            ('u', 1) => bytes => bytes[0],
            ('u', 2) => bytes => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            ('u', 4) => bytes => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            ('u', 8) => bytes => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            ('i', 1) => bytes => (sbyte)bytes[0],
            ('i', 2) => bytes => BinaryPrimitives.ReadInt16LittleEndian(bytes),
            ('i', 3) => bytes => BinaryPrimitives.ReadUInt16LittleEndian(bytes) | ((sbyte)bytes[2] << 16),
            ('i', 4) => bytes => BinaryPrimitives.ReadInt32LittleEndian(bytes),
            ('i', 8) => bytes => BinaryPrimitives.ReadInt64LittleEndian(bytes),
            ('f', 2) => bytes => (double)BinaryPrimitives.ReadHalfLittleEndian(bytes),
            ('f', 4) => bytes => BinaryPrimitives.ReadSingleLittleEndian(bytes),
            ('f', 8) => BinaryPrimitives.ReadDoubleLittleEndian,
            ('f', 12 or 16) => DecodeExtended,
            _ => null,
        };
        return decode is null ? null : new(size, bigEndian, decode);
    }

    /// <summary>An integer that may take only some of its bits, as a converter's 12 of 16 do, if they lie within up to 8 bytes.</summary>
    public static ElementType? Integer(int size, bool isSigned, int offset, int precision, bool bigEndian)
    {
        return size is >= 1 and <= sizeof(long) && precision > 0 && offset + precision <= 8 * size ? new(size, bigEndian, Decode) : null;

        double Decode(ReadOnlySpan<byte> bytes)
        {
            Span<byte> word = stackalloc byte[sizeof(long)];
            bytes.CopyTo(word);
            long onTop = BinaryPrimitives.ReadInt64LittleEndian(word) << (64 - offset - precision);
            return isSigned ? onTop >> (64 - precision) : (double)((ulong)onTop >> (64 - precision));
        }
    }

    /// <summary>Writes little-endian doubles, which is how every binary output stores its numbers.</summary>
    public static void WriteDoubles(Stream stream, ReadOnlySpan<double> values)
    {
        foreach (Range chunk in Chunks(values.Length))
        {
            // In pieces, since a span of bytes ends at 2 GB.
            stream.Write(MemoryMarshal.AsBytes(values[chunk]));
        }
    }

    /// <summary>Reads <paramref name="count"/> numbers and hands each to <paramref name="store"/> with its index.</summary>
    public void Read(Stream stream, int count, Action<int, double> store)
    {
        byte[] buffer = new byte[Math.Min(count, ChunkLength) * Size];
        foreach (Range chunk in Chunks(count))
        {
            (int start, int length) = chunk.GetOffsetAndLength(count);
            stream.ReadExactly(buffer, 0, length * Size);
            for (int index = 0; index < length; index++)
            {
                Span<byte> bytes = buffer.AsSpan(index * Size, Size);
                if (_bigEndian)
                {
                    bytes.Reverse();
                }

                store(start + index, _decode(bytes));
            }
        }
    }

    public double ReadOne(Stream stream)
    {
        double number = 0;
        Read(stream, 1, (_, value) => number = value);
        return number;
    }

    /// <summary>Reads a matrix, after checking that it is within the limits and that the file is long enough to hold it.</summary>
    public DenseArray ReadArray(Stream stream, Axes axes, bool columnMajor, long bytesLeft, int parts = 1)
    {
        Limits.CheckShape(axes.Rows, axes.Width);
        long bytes = axes.Rows * axes.Width * parts * Size;
        if (bytes > bytesLeft)
        {
            throw new InputException(
                $"the file is truncated: {axes} entries take {bytes:N0} bytes, and it has {bytesLeft:N0} left. Copy or save it again.");
        }

        var array = DenseArray.Allocate(axes, parts);
        double[] values = array.Values;
        Read(stream, values.Length, (index, value) =>
            values[columnMajor ? (axes.FromColumnMajor(index / parts) * parts) + (index % parts) : index] = value);
        return array;
    }

    private static IEnumerable<Range> Chunks(int count)
    {
        for (int start = 0; start < count; start += ChunkLength)
        {
            yield return start..Math.Min(count, start + ChunkLength);
        }
    }

    /// <summary>x86's 80-bit long double, padded.</summary>
    private static double DecodeExtended(ReadOnlySpan<byte> bytes)
    {
        const int Bias = 16383;
        ulong significand = BinaryPrimitives.ReadUInt64LittleEndian(bytes);
        int exponent = BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..]) & 0x7FFF;

        // NumPy gives ARM's 128-bit float the same name. It has no leading 1 here, and keeps its exponent in the padding.
        int paddingExponent = BinaryPrimitives.ReadUInt16LittleEndian(bytes[^2..]) & 0x7FFF;
        if (significand >> 63 == 0 && (significand != 0 || exponent != 0 || Math.Abs(paddingExponent - Bias) < 1024))
        {
            throw new InputException("its long doubles are not in x86's format. Save the array with astype(float).");
        }

        double magnitude = Math.ScaleB(significand, exponent - Bias - 63);
        return bytes[9] < 0x80 ? magnitude : -magnitude;
    }
}
