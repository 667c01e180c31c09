namespace HpSparse.Formats.Hdf5;

/// <summary>An array of an HDF5 file: its shape, its type and its bytes.</summary>
internal sealed class Dataset
{
    private const int Compact = 0, Contiguous = 1, Chunked = 2;

    private readonly ObjectHeader _header;

    public Dataset(ObjectHeader header)
    {
        const int NullSpace = 2;
        _header = header;
        Cursor space = header.Require(Message.Dataspace);
        (int version, int rank, int flags, int kind) = (space.Version(newest: 2), space.Byte(), space.Byte(), space.Byte());
        space.Skip(version == 1 ? 4 : 0);
        Lengths = ReadLengths();
        MaxLengths = (flags & 1) != 0 ? ReadLengths() : Lengths;
        IsNull = version == 2 && kind == NullSpace;
        Type = Datatype.Read(header.Require(Message.Datatype));

        long[] ReadLengths() => [.. Enumerable.Range(0, rank).Select(_ => space.Length())];
    }

    /// <summary>The last axis is the fastest.</summary>
    public long[] Lengths { get; }

    /// <summary>How far each axis may grow.</summary>
    public long[] MaxLengths { get; }

    /// <summary>Whether it has no entry at all, not even the one of a scalar.</summary>
    public bool IsNull { get; }

    public Datatype? Type { get; }

    public static InputException Elsewhere() =>
        new("its numbers are kept in other files, which are not opened. Give the file that holds them, or copy them into this one.");

    /// <summary>The entries in C order. What was never written holds the fill value.</summary>
    public byte[] ReadBytes(int count, int entryBytes)
    {
        Cursor layout = _header.Require(Message.Layout);
        int version = layout.Version(newest: 5);
        int oldRank = version < 3 ? layout.Byte() : 0;
        int kind = layout.Take(version < 3 ? 6 : 1).Byte();
        if (kind > Chunked || _header.Has(Message.ExternalFiles))
        {
            throw Elsewhere();
        }

        Cursor? stored = kind switch
        {
            Compact => layout.Skip(version < 3 ? (4 * oldRank) + 4 : 2),
            Contiguous => layout.FollowIfDefined(),
            _ => null,
        };
        if (stored is not null)
        {
            return stored.Bytes(count * entryBytes);
        }

        byte[] bytes = Filled(count, entryBytes);
        if (kind == Chunked)
        {
            new ChunkedLayout(this, layout, version, entryBytes).ReadInto(bytes, new(_header.Find(Message.Filters)));
        }

        return bytes;
    }

    private byte[] Filled(int count, int entryBytes)
    {
        byte[] bytes = new byte[count * entryBytes];
        if (FillValue() is { } value && value.Number(4) == entryBytes && value.Bytes(entryBytes) is var entry)
        {
            for (int place = 0; place < bytes.Length; place += entryBytes)
            {
                entry.CopyTo(bytes, place);
            }
        }

        return bytes;
    }

    /// <summary>Its size, and then its bytes.</summary>
    private Cursor? FillValue()
    {
        if (_header.Find(Message.FillValue) is not { } fields)
        {
            return _header.Find(Message.OldFillValue);
        }

        bool isDefined = fields.Version(newest: 3) < 3 ? fields.Skip(2).Byte() != 0 : (fields.Byte() & 0x20) != 0;
        return isDefined ? fields : null;
    }
}
