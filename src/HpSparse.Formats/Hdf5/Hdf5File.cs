namespace HpSparse.Formats.Hdf5;

/// <summary>An HDF5 file's superblock, and the way from an address to its bytes. No other file is ever opened.</summary>
internal sealed class Hdf5File
{
    /// <summary>A user block stands before the superblock, and is this long times a power of two.</summary>
    private const int ShortestUserBlock = 512;

    /// <summary>Little in a sound file is read twice. Reading many times its size means that its addresses go round in a circle.</summary>
    private const int MostPasses = 16;

    private readonly Stream _stream;
    private readonly long _base;
    private readonly long _root;
    private readonly Dictionary<long, ObjectHeader> _objects = [];
    private long _bytesRead;

    public Hdf5File(Stream stream)
    {
        _stream = stream;
        _base = FindSuperblock(stream) ?? throw new InvalidDataException("it has no superblock");
        Cursor fields = At(Signature.Length);
        int version = fields.Version(newest: 3);
        AddressSize = fields.Skip(version < 2 ? 4 : 0).Byte();
        LengthSize = fields.Byte();
        long start = fields.Skip(version < 2 ? 9 + (4 * version) : 1).Address();
        long end = fields.Skip(AddressSize).Address();
        _root = fields.Skip(version < 2 ? AddressSize + LengthSize : 0).Address();
        if (end - start > Length)
        {
            throw new InputException(
                $"the file is truncated: it has {stream.Length:N0} of {_base + end - start:N0} bytes. Copy or save it again.");
        }
    }

    public int AddressSize { get; }

    public int LengthSize { get; }

    public long Length => _stream.Length - _base;

    public ObjectHeader Root => ObjectAt(_root);

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>Where the HDF5 starts, if the stream holds any. It leaves the stream at its start.</summary>
    public static long? FindSuperblock(Stream stream)
    {
        Span<byte> mark = stackalloc byte[Signature.Length];
        for (long place = 0; place + mark.Length <= stream.Length; place = Math.Max(ShortestUserBlock, 2 * place))
        {
            stream.Position = place;
            stream.ReadExactly(mark);
            stream.Position = 0;
            if (mark.SequenceEqual(Signature))
            {
                return place;
            }
        }

        return null;
    }

    public Cursor At(long address) => new(this, address);

    public ObjectHeader ObjectAt(long address) =>
        _objects.TryGetValue(address, out ObjectHeader? known) ? known : _objects[address] = new(At(address));

    public void Read(long address, Span<byte> bytes)
    {
        _bytesRead += bytes.Length;
        if (address < 0 || _bytesRead > MostPasses * _stream.Length)
        {
            throw new InvalidDataException(address < 0 ? "an address is missing" : "its addresses go round in a circle");
        }

        _stream.Position = _base + address;
        _stream.ReadExactly(bytes);
    }
}
