namespace HpSparse.Formats.Hdf5;

/// <summary>A dataset that is stored in tiles of one shape, and the six ways in which HDF5 lists them.</summary>
internal sealed class ChunkedLayout
{
    private readonly Dataset _dataset;
    private readonly int _entryBytes, _chunkBytes;
    private readonly long[] _sides;
    private readonly bool _areEdgesUnfiltered;
    private readonly IEnumerable<Chunk> _chunks;

    /// <param name="dataset">Its shape.</param>
    /// <param name="fields">The layout message, after its class.</param>
    /// <param name="version">That of the message.</param>
    /// <param name="entryBytes">The size of one entry.</param>
    public ChunkedLayout(Dataset dataset, Cursor fields, int version, int entryBytes)
    {
        _dataset = dataset;
        _entryBytes = entryBytes;
        int flags = version > 3 ? fields.Byte() : 0;
        _areEdgesUnfiltered = (flags & 1) != 0;
        fields.Skip(version < 3 ? 0 : 1);
        Cursor? tree = version > 3 ? null : fields.FollowIfDefined();

        // The size of an entry is listed as one more side.
        long[] sides = fields.Numbers(Rank + 1, version > 3 ? fields.Byte() : 4);
        if (Rank == 0 || sides[^1] != entryBytes || sides.Min() < 1)
        {
            throw new InvalidDataException("the chunks do not fit the dataset");
        }

        double bytes = sides.Aggregate(1.0, (all, side) => all * side);
        Limits.CheckClaim(bytes, fields.File.Length, "a chunk");
        Limits.CheckMemory(2 * bytes, "a chunk");
        _chunkBytes = checked((int)bytes);
        _sides = sides[..^1];
        _chunks = version > 3 ? FromIndex(fields, isSingleFiltered: (flags & 2) != 0) : tree is null ? [] : FromOldTree(tree);
    }

    private enum IndexType
    {
        Single = 1,
        Implicit,
        FixedArray,
        ExtensibleArray,
        BTree,
    }

    private int Rank => _dataset.Lengths.Length;

    public void ReadInto(byte[] array, FilterPipeline filters)
    {
        foreach (Chunk chunk in _chunks.Where(chunk => chunk.Address.Position != Cursor.Undefined))
        {
            // A chunk may reach beyond the dataset's edge, or lie wholly in the room that it has to grow.
            long[] extent = EachAxis(axis => Math.Min(_sides[axis], _dataset.Lengths[axis] - chunk.Corner[axis]));
            if (extent.Min() > 0)
            {
                byte[] stored = chunk.Address.Bytes(chunk.Bytes);
                bool isUnfiltered = _areEdgesUnfiltered && !extent.SequenceEqual(_sides);
                Place(filters.Undo(stored, isUnfiltered ? uint.MaxValue : chunk.SkippedFilters, _chunkBytes), chunk.Corner, extent, array);
            }
        }
    }

    private void Place(byte[] chunk, long[] corner, long[] extent, byte[] array)
    {
        Copy(axis: 0, from: 0, to: 0);

        void Copy(int axis, long from, long to)
        {
            (from, to) = (from * _sides[axis], (to * _dataset.Lengths[axis]) + corner[axis]);
            if (axis == Rank - 1)
            {
                Array.Copy(chunk, from * _entryBytes, array, to * _entryBytes, extent[axis] * _entryBytes);
                return;
            }

            for (long index = 0; index < extent[axis]; index++)
            {
                Copy(axis + 1, from + index, to + index);
            }
        }
    }

    private IEnumerable<Chunk> FromOldTree(Cursor root) =>
        from leaf in BTree.Leaves(root, keyBytes: 8 * (Rank + 2))
        let bytes = leaf.Key.Number(4)
        let skipped = (uint)leaf.Key.Number(4)
        select new Chunk(leaf.Child, bytes, skipped) { Corner = leaf.Key.Numbers(Rank, 8) };

    private IEnumerable<Chunk> FromIndex(Cursor fields, bool isSingleFiltered)
    {
        var type = (IndexType)fields.Byte();
        Cursor settings = fields.Take(type switch
        {
            IndexType.Single when isSingleFiltered => fields.File.LengthSize + 4,
            IndexType.FixedArray => 1,
            IndexType.ExtensibleArray => 5,
            IndexType.BTree => 6,
            _ => 0,
        });
        return fields.FollowIfDefined() is not { } index ? [] : type switch
        {
            IndexType.Single when isSingleFiltered => [new(index, settings.Length(), (uint)settings.Number(4)) { Corner = CornerOf(0) }],
            IndexType.Single or IndexType.Implicit => InOrder(index),
            IndexType.FixedArray => ChunkArrays.Fixed(index).Select(FromArray),
            IndexType.ExtensibleArray => ChunkArrays.Extensible(index).Select(FromArray),
            IndexType.BTree => BTree.Records(index).Select(entry => FromRecord(entry.Record, entry.Bytes)),
            _ => throw new InvalidDataException($"a chunk index is of type {type}"),
        };
    }

    private IEnumerable<Chunk> InOrder(Cursor data)
    {
        double count = EachAxis(MostChunks).Aggregate(1.0, (all, along) => all * along);
        Limits.CheckClaim(count * _chunkBytes, data.File.Length, "the dataset", ratio: 1);
        return Enumerable.Range(0, (int)count)
            .Select(number => new Chunk(data.Take(_chunkBytes), _chunkBytes) { Corner = CornerOf(number) });
    }

    private Chunk FromArray(ChunkArrays.Entry entry) => FromEntry(entry.Fields, entry.Bytes) with { Corner = CornerOf(entry.Number) };

    private Chunk FromRecord(Cursor record, int bytes) =>
        FromEntry(record, bytes - (8 * Rank)) with { Corner = EachAxis(axis => record.Number(8) * _sides[axis]) };

    /// <summary>An address, which for a filtered chunk is followed by its size and its mask.</summary>
    private Chunk FromEntry(Cursor fields, int bytes) => bytes == fields.File.AddressSize
        ? new(fields.Follow(), _chunkBytes)
        : new(fields.Follow(), fields.Number(bytes - fields.File.AddressSize - 4), (uint)fields.Number(4));

    /// <summary>Chunks are numbered over the largest shape that the dataset may take, with an axis without limit as the slowest.</summary>
    private long[] CornerOf(long number)
    {
        int slowest = Math.Max(0, Array.IndexOf(_dataset.MaxLengths, Cursor.Undefined));
        long[] corner = new long[Rank];
        for (int axis = Rank - 1; axis >= 0; axis--)
        {
            if (axis != slowest)
            {
                (number, long along) = Math.DivRem(number, MostChunks(axis));
                corner[axis] = along * _sides[axis];
            }
        }

        corner[slowest] = number * _sides[slowest];
        return corner;
    }

    private long MostChunks(int axis) => ((_dataset.MaxLengths[axis] - 1) / _sides[axis]) + 1;

    private long[] EachAxis(Func<int, long> value) => [.. Enumerable.Range(0, Rank).Select(value)];

    private readonly record struct Chunk(Cursor Address, long Bytes, uint SkippedFilters = 0)
    {
        /// <summary>The indices of its first entry.</summary>
        public long[] Corner { get; init; } = [];
    }
}
