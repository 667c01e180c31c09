using System.Numerics;

namespace HpSparse.Formats.Hdf5;

/// <summary>Lists the arrays that index chunks by their number. Blocks and pages that were never written are left out.</summary>
internal static class ChunkArrays
{
    private const int ChecksumBytes = 4;

    /// <summary>For a dataset whose axes all have limits: one block.</summary>
    public static IEnumerable<Entry> Fixed(Cursor header)
    {
        var paging = new Paging(EntryBytes: header.Expect("FAHD").Skip(2).Byte(), PageBits: header.Byte());
        long count = header.Length();
        if (header.FollowIfDefined() is not { } block)
        {
            return [];
        }

        byte[] bitmap = Open(block, "FADB").Bytes((paging.PagesFor(count) + 7) / 8);
        return paging.Entries(block, first: 0, count, page => IsSet(bitmap, page));
    }

    /// <summary>For a dataset with one axis without limit: ranks of blocks, which double in size and in number by turns.</summary>
    public static IEnumerable<Entry> Extensible(Cursor header)
    {
        (int entryBytes, int numberBits, int ownEntries) = (header.Expect("EAHD").Skip(2).Byte(), header.Byte(), header.Byte());
        (int smallestBlock, int fewestBlocks) = (header.Byte(), header.Byte());
        var paging = new Paging(entryBytes, PageBits: header.Byte());
        if (header.Skip(6 * header.File.LengthSize).FollowIfDefined() is not { } index)
        {
            return [];
        }

        int offsetBytes = (numberBits + 7) / 8;
        return paging.Run(Open(index, "EAIB").Take(ownEntries * entryBytes), first: 0, ownEntries)
            .Concat(Enumerable.Range(0, 1 + numberBits - BitOperations.Log2((uint)smallestBlock)).SelectMany(OfRank));

        // The index block points to the blocks of the first ranks, and to a secondary block for each of the others.
        IEnumerable<Entry> OfRank(int rank)
        {
            long blocks = 1L << (rank / 2), size = (long)smallestBlock << ((rank + 1) / 2), pages = paging.PagesFor(size);
            long first = ownEntries + (((1L << rank) - 1) * smallestBlock);
            bool isDirect = blocks < fewestBlocks;
            if ((isDirect ? index : index.FollowIfDefined()) is not { } addresses)
            {
                yield break;
            }

            byte[] bitmap = isDirect ? [] : Open(addresses, "EASB").Skip(offsetBytes).Bytes(blocks * ((pages + 7) / 8));
            for (long block = 0; block < blocks; block++)
            {
                (long firstEntry, long firstPage) = (first + (block * size), block * pages);
                IEnumerable<Entry> entries = addresses.FollowIfDefined() is { } data
                    ? paging.Entries(Open(data, "EADB").Skip(offsetBytes), firstEntry, size, page => IsSet(bitmap, firstPage + page))
                    : [];
                foreach (Entry entry in entries)
                {
                    yield return entry;
                }
            }
        }
    }

    /// <summary>Passes a block's signature, version, client and the address of its header.</summary>
    private static Cursor Open(Cursor block, string signature) => block.Expect(signature).Skip(2 + block.File.AddressSize);

    private static bool IsSet(byte[] bitmap, long bit) => (bitmap[bit / 8] & (0x80 >> (int)(bit % 8))) != 0;

    public readonly record struct Entry(long Number, Cursor Fields, int Bytes);

    /// <summary>A block with more entries than a page holds is split into pages, each with its own checksum.</summary>
    private sealed record Paging(int EntryBytes, int PageBits)
    {
        private long PageEntries => 1L << PageBits;

        public long PagesFor(long count) => count > PageEntries ? ((count - 1) / PageEntries) + 1 : 0;

        public IEnumerable<Entry> Run(Cursor entries, long first, long count) =>
            Enumerable.Range(0, checked((int)count)).Select(place => new Entry(first + place, entries.Take(EntryBytes), EntryBytes));

        public IEnumerable<Entry> Entries(Cursor block, long first, long count, Func<long, bool> isWritten) => PagesFor(count) == 0
            ? Run(block, first, count)
            : from page in Enumerable.Range(0, checked((int)PagesFor(count)))
              let entries = block.Skip(ChecksumBytes).Take(PageEntries * EntryBytes)
              where isWritten(page)
              from entry in Run(entries, first + (page * PageEntries), Math.Min(PageEntries, count - (page * PageEntries)))
              select entry;
    }
}
