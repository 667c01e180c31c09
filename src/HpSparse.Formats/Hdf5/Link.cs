namespace HpSparse.Formats.Hdf5;

/// <summary>A member of a group. A hard link has an address, a soft one a path, and one to another file neither.</summary>
internal sealed record Link(string Name, long? Address = null, string? Path = null)
{
    /// <summary>HDF5's own limit on the soft links in one path.</summary>
    private const int MostHops = 16;

    public bool IsExternal => Address is null && Path is null;

    /// <summary>Old groups have a symbol table. New ones have a message for each link, in a heap if there are many.</summary>
    public static IEnumerable<Link> AllOf(ObjectHeader group)
    {
        if (group.Find(Message.SymbolTable) is { } table)
        {
            return FromSymbolTable(table);
        }

        const int HashBytes = 4;
        IEnumerable<Cursor?> heaped = group.Find(Message.LinkInfo) is { } info
            ? FractalHeap.Objects(info.Skip((info.Skip(1).Byte() & 1) * 8), placeOfId: HashBytes)
            : [];
        return group.All(Message.Link).Concat(heaped)
            .Select(message => FromMessage(message ?? throw new InvalidDataException("a link is not in its heap")));
    }

    /// <summary>What this leads to from its group. Null if that is nothing, or in another file.</summary>
    public ObjectHeader? Target(ObjectHeader group)
    {
        int hops = 0;
        return Follow(this, group);

        ObjectHeader? Follow(Link link, ObjectHeader from) => link switch
        {
            { Address: long address } => from.File.ObjectAt(address),
            { Path: string path } when ++hops <= MostHops => path.Split('/').Where(name => name is not ("" or "."))
                .Aggregate<string, ObjectHeader?>(path.StartsWith('/') ? from.File.Root : from, Member),
            _ => null,
        };

        ObjectHeader? Member(ObjectHeader? parent, string name) =>
            parent?.Links.GetValueOrDefault(name) is { } link ? Follow(link, parent) : null;
    }

    private static Link FromMessage(Cursor fields)
    {
        const int Hard = 0, Soft = 1;
        int flags = fields.Skip(1).Byte();
        bool hasOrder = (flags & 0x04) != 0, hasKind = (flags & 0x08) != 0, hasEncoding = (flags & 0x10) != 0;
        int kind = hasKind ? fields.Byte() : Hard;
        string name = fields.Text(fields.Skip((hasOrder ? 8 : 0) + (hasEncoding ? 1 : 0)).Number(1 << (flags & 3)));
        return kind switch
        {
            Hard => new(name, fields.Address()),
            Soft => new(name, Path: fields.Text(fields.Short())),
            _ => new(name),
        };
    }

    private static IEnumerable<Link> FromSymbolTable(Cursor table)
    {
        const int Soft = 2;
        Hdf5File file = table.File;
        Cursor tree = table.Follow();
        long names = table.Follow().Expect("HEAP").Skip(4 + (2 * file.LengthSize)).Address();
        foreach ((_, Cursor node) in BTree.Leaves(tree, keyBytes: file.LengthSize))
        {
            for (int left = node.Expect("SNOD").Skip(2).Short(); left > 0; left--)
            {
                string name = file.At(names + node.Length()).Text();
                (long address, long kind, Cursor scratch) = (node.Address(), node.Take(8).Number(4), node.Take(16));
                yield return kind == Soft ? new(name, Path: file.At(names + scratch.Number(4)).Text()) : new(name, address);
            }
        }
    }
}
