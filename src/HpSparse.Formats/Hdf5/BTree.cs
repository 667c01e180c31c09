namespace HpSparse.Formats.Hdf5;

/// <summary>Lists HDF5's two kinds of B-tree. Everything in them is wanted, so no key is ever compared.</summary>
internal static class BTree
{
    /// <summary>A node of version 2 has a signature, a version, a type and a checksum.</summary>
    private const int NodeOverhead = 10;

    /// <summary>Version 1: each child of the lowest nodes, with the key before it.</summary>
    public static IEnumerable<(Cursor Key, Cursor Child)> Leaves(Cursor root, int keyBytes)
    {
        Queue<Cursor> nodes = new([root]);
        while (nodes.TryDequeue(out Cursor? node))
        {
            (int level, int count) = (node.Expect("TREE").Skip(1).Byte(), node.Short());
            node.Skip(2 * root.File.AddressSize);
            for (int entry = 0; entry < count; entry++)
            {
                (Cursor key, Cursor child) = (node.Take(keyBytes), node.Follow());
                if (level == 0)
                {
                    yield return (key, child);
                }
                else
                {
                    nodes.Enqueue(child);
                }
            }
        }
    }

    /// <summary>Version 2: the records of all nodes, each with its size.</summary>
    public static IEnumerable<(Cursor Record, int Bytes)> Records(Cursor header)
    {
        (long nodeBytes, int recordBytes, int depth) = (header.Expect("BTHD").Skip(2).Number(4), header.Short(), header.Short());
        if (header.Skip(2).FollowIfDefined() is not { } root)
        {
            yield break;
        }

        // A pointer to a child counts the child's records, and above the lowest level all that lie beneath it too.
        long mostBeneath = (nodeBytes - NodeOverhead) / recordBytes;
        int countBytes = Cursor.WidthOf(mostBeneath);
        int[] totalBytes = new int[depth + 1];
        for (int level = 1; level <= depth; level++)
        {
            int pointerBytes = header.File.AddressSize + countBytes + totalBytes[level - 1];
            long most = (nodeBytes - NodeOverhead - pointerBytes) / (recordBytes + pointerBytes);
            mostBeneath = ((most + 1) * mostBeneath) + most;
            totalBytes[level] = Cursor.WidthOf(mostBeneath);
        }

        Queue<(Cursor Node, long Count, int Level)> nodes = new([(root, header.Short(), depth)]);
        while (nodes.TryDequeue(out (Cursor, long, int) next))
        {
            (Cursor node, long count, int level) = next;
            node.Expect(level == 0 ? "BTLF" : "BTIN").Skip(2);
            for (long record = 0; record < count; record++)
            {
                yield return (node.Take(recordBytes), recordBytes);
            }

            for (long child = 0; level > 0 && child <= count; child++)
            {
                nodes.Enqueue((node.Follow(), node.Take(countBytes + totalBytes[level - 1]).Number(countBytes), level - 1));
            }
        }
    }
}
