namespace HpSparse.Formats.Hdf5;

internal enum Message
{
    Dataspace = 0x01,
    LinkInfo = 0x02,
    Datatype = 0x03,
    OldFillValue = 0x04,
    FillValue = 0x05,
    Link = 0x06,
    ExternalFiles = 0x07,
    Layout = 0x08,
    Filters = 0x0B,
    Attribute = 0x0C,
    Continuation = 0x10,
    SymbolTable = 0x11,
    AttributeInfo = 0x15,
}

/// <summary>The messages that describe a group or a dataset.</summary>
internal sealed class ObjectHeader
{
    private const int ChecksumBytes = 4;

    private readonly List<(Message Type, bool IsShared, long Address)> _messages = [];

    public ObjectHeader(Cursor fields)
    {
        File = fields.File;
        bool isOld = File.At(fields.Position).Byte() == 1;
        int flags = isOld ? 0 : fields.Expect("OHDR").Skip(1).Byte();
        bool hasOrder = (flags & 0x04) != 0, hasThresholds = (flags & 0x10) != 0, hasTimes = (flags & 0x20) != 0;
        long size = isOld
            ? fields.Skip(8).Take(8).Number(4)
            : fields.Skip((hasTimes ? 16 : 0) + (hasThresholds ? 4 : 0)).Number(1 << (flags & 3));
        int prefixBytes = isOld ? 8 : hasOrder ? 6 : 4;

        Queue<(Cursor Messages, long End)> blocks = new([(fields, fields.Position + size)]);
        while (blocks.TryDequeue(out (Cursor Messages, long End) block))
        {
            while (block.Messages.Position + prefixBytes <= block.End)
            {
                Cursor prefix = block.Messages.Take(prefixBytes);
                var type = (Message)prefix.Number(isOld ? 2 : 1);
                Cursor body = block.Messages.Take(prefix.Short());
                _messages.Add((type, IsShared: (prefix.Byte() & 2) != 0, body.Position));
                if (type == Message.Continuation)
                {
                    Cursor next = body.Follow();
                    long end = next.Position + body.Length();
                    blocks.Enqueue(isOld ? (next, end) : (next.Expect("OCHK"), end - ChecksumBytes));
                }
            }
        }
    }

    public Hdf5File File { get; }

    public bool IsDataset => Has(Message.Layout);

    public bool IsGroup => Has(Message.SymbolTable) || Has(Message.LinkInfo);

    public IReadOnlyDictionary<string, Link> Links => field ??= Link.AllOf(this).ToDictionary(link => link.Name);

    public Attributes Attributes => field ??= new(this);

    public bool Has(Message type) => _messages.Exists(message => message.Type == type);

    public IEnumerable<Cursor> All(Message type) => _messages
        .Where(message => message.Type == type)
        .Select(message => message.IsShared ? Shared(type, File.At(message.Address)) : File.At(message.Address));

    public Cursor? Find(Message type) => All(type).FirstOrDefault();

    public Cursor Require(Message type) => Find(type) ?? throw new InvalidDataException($"a dataset has no {type}");

    /// <summary>A named datatype is a message in a header of its own.</summary>
    private Cursor Shared(Message type, Cursor reference)
    {
        const int InSharedHeap = 1;
        (int version, int place) = (reference.Version(newest: 3), reference.Byte());
        if (version == 3 && place == InSharedHeap)
        {
            throw new InputException("it has a table of shared HDF5 messages, which is not supported. Copy the dataset to a new file.");
        }

        ObjectHeader owner = File.ObjectAt(reference.Skip(version == 1 ? 6 + File.LengthSize : 0).Address());
        return File.At(owner._messages.First(message => message.Type == type).Address);
    }
}
