using System.Buffers.Binary;
using System.IO.Compression;

namespace HpSparse.Formats.Hdf5;

/// <summary>What was done to each chunk of a dataset before it was stored.</summary>
internal sealed class FilterPipeline
{
    private const int Deflate = 1, Shuffle = 2, Fletcher32 = 3, ScaleOffset = 6, FirstThirdParty = 256, Lzf = 32000;

    /// <summary>Room for the header and the checksum that earlier filters may have added to a chunk.</summary>
    private const int Slack = 64;

    private readonly List<(int Id, string Name, long[] Settings)> _filters = [];

    public FilterPipeline(Cursor? fields)
    {
        if (fields is null)
        {
            return;
        }

        (bool isOld, int count) = (fields.Version(newest: 2) == 1, fields.Byte());
        fields.Skip(isOld ? 6 : 0);
        while (_filters.Count < count)
        {
            int id = fields.Short(), nameBytes = isOld || id >= FirstThirdParty ? fields.Short() : 0, settings = fields.Skip(2).Short();
            _filters.Add((id, fields.Text(nameBytes).Split(';')[0], fields.Numbers(settings, 4)));
            fields.Skip(isOld ? settings % 2 * 4 : 0);
        }
    }

    /// <param name="chunk">As it is stored.</param>
    /// <param name="skipped">A bit for each filter that was not applied to it, as one that would not shrink it is not.</param>
    /// <param name="size">Its size without filters.</param>
    public byte[] Undo(byte[] chunk, uint skipped, int size)
    {
        for (int step = _filters.Count - 1; step >= 0; step--)
        {
            (int id, string name, long[] settings) = _filters[step];
            chunk = ((skipped >> step) & 1) != 0 ? chunk : id switch
            {
                Deflate => Inflate(chunk, size + Slack),
                Shuffle => Unshuffle(chunk, (int)settings[0]),
                Fletcher32 => Verify(chunk),
                ScaleOffset => ScaleOffsetFilter.Undo(chunk, settings, size),
                Lzf => UnpackLzf(chunk, size + Slack),
                _ => throw new InputException(
                    $"it is packed with HDF5 filter {id}{(name == "" ? "" : $", {InputException.Quote(name)}")}, which is not supported. "
                    + "Save it with gzip or lzf, or run h5repack -f GZIP=4 on it."),
            };
        }

        return chunk.Length == size ? chunk : throw new InvalidDataException("a chunk has the wrong size");
    }

    private static byte[] Inflate(byte[] packed, int most)
    {
        using var unpacked = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        byte[] bytes = new byte[most];
        return bytes[..unpacked.ReadAtLeast(bytes, most, throwOnEndOfStream: false)];
    }

    /// <summary>The first bytes of all entries stand together, then the second ones. What is left over stands at the end.</summary>
    private static byte[] Unshuffle(byte[] shuffled, int entryBytes)
    {
        byte[] bytes = [.. shuffled];
        int count = bytes.Length / entryBytes;
        for (int from = 0; from < count * entryBytes; from++)
        {
            (int plane, int entry) = Math.DivRem(from, count);
            bytes[(entry * entryBytes) + plane] = shuffled[from];
        }

        return bytes;
    }

    private static byte[] Verify(byte[] chunk)
    {
        const uint Modulus = ushort.MaxValue;
        byte[] bytes = chunk[..^sizeof(uint)];
        uint sum = 0, sumOfSums = 0, stored = BinaryPrimitives.ReadUInt32LittleEndian(chunk.AsSpan(bytes.Length));
        for (int place = 0; place < bytes.Length; place += 2)
        {
            sum = (sum + (uint)((bytes[place] << 8) | (place + 1 < bytes.Length ? bytes[place + 1] : 0))) % Modulus;
            sumOfSums = (sumOfSums + sum) % Modulus;
        }

        return (sumOfSums, sum) == ((stored >> 16) % Modulus, (ushort)stored % Modulus)
            ? bytes
            : throw new InvalidDataException("a chunk does not match its checksum");
    }

    /// <summary>The top three bits of a byte announce a run of literal bytes if they are zero, and else a copy of earlier ones.</summary>
    private static byte[] UnpackLzf(byte[] packed, int most)
    {
        const int LongCopy = 7;
        byte[] bytes = new byte[most];
        int to = 0;
        for (int from = 0; from < packed.Length;)
        {
            (int length, int low) = Math.DivRem((int)packed[from++], 32);
            if (length == 0)
            {
                Array.Copy(packed, from, bytes, to, low + 1);
                (from, to) = (from + low + 1, to + low + 1);
                continue;
            }

            int end = to + 2 + length + (length == LongCopy ? packed[from++] : 0), distance = (low << 8) + packed[from++] + 1;
            for (; to < end; to++)
            {
                bytes[to] = bytes[to - distance];
            }
        }

        return bytes[..to];
    }
}
