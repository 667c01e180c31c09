using System.Numerics;

namespace HpSparse.Formats.Hdf5;

/// <summary>Holds the links or attributes of an object that has many, in a table of blocks that double in size from row to row.</summary>
internal sealed class FractalHeap
{
    private readonly Hdf5File _file;
    private readonly int _width, _offsetBytes;
    private readonly long _smallestBlock, _largestDirectBlock, _root;
    private readonly bool _isRootDirect;

    private FractalHeap(Cursor header)
    {
        _file = header.File;
        if (header.Expect("FRHP").Skip(3).Short() != 0)
        {
            throw new InputException("its HDF5 groups are compressed, which is not supported. Copy the dataset to a new file.");
        }

        _width = header.Skip(5 + (10 * _file.LengthSize) + (2 * _file.AddressSize)).Short();
        _smallestBlock = header.Length();
        _largestDirectBlock = header.Length();
        _offsetBytes = (header.Short() + 7) / 8;
        _root = header.Skip(2).Address();
        _isRootDirect = header.Short() == 0;
    }

    /// <summary>Every object, or null for one that is too large to be kept in the heap's own blocks.</summary>
    /// <param name="addresses">That of the heap, and that of its index by name.</param>
    /// <param name="placeOfId">Where a record of the index has the object's ID.</param>
    public static IEnumerable<Cursor?> Objects(Cursor addresses, int placeOfId)
    {
        if (addresses.FollowIfDefined() is not { } header)
        {
            return [];
        }

        var heap = new FractalHeap(header);
        return BTree.Records(addresses.Follow()).Select(entry => heap.Find(entry.Record.Skip(placeOfId)));
    }

    private Cursor? Find(Cursor id)
    {
        const int Managed = 0;
        if (id.Byte() >> 4 != Managed)
        {
            return null;
        }

        long block = _root, offset = id.Number(_offsetBytes);
        for (bool isDirect = _isRootDirect; !isDirect;)
        {
            long firstRows = offset / (_width * _smallestBlock);
            int row = firstRows == 0 ? 0 : BitOperations.Log2((ulong)firstRows) + 1;
            long size = _smallestBlock << Math.Max(0, row - 1);
            (long column, offset) = Math.DivRem(offset - (row == 0 ? 0 : _width * size), size);
            Cursor children = _file.At(block).Expect("FHIB").Skip(1 + _file.AddressSize + _offsetBytes);
            block = children.Skip(((row * _width) + column) * _file.AddressSize).Address();
            isDirect = size <= _largestDirectBlock;
        }

        return _file.At(block + offset);
    }
}
