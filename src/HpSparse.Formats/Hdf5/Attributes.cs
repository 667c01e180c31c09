namespace HpSparse.Formats.Hdf5;

/// <summary>The attributes of an object, as far as MATLAB uses them: a word, or a count.</summary>
internal sealed class Attributes
{
    private readonly Dictionary<string, (long Type, long Value)> _addresses = [];
    private readonly Hdf5File _file;

    public Attributes(ObjectHeader owner)
    {
        _file = owner.File;
        IEnumerable<Cursor?> heaped = owner.Find(Message.AttributeInfo) is { } info
            ? FractalHeap.Objects(info.Skip((info.Skip(1).Byte() & 1) * 2), placeOfId: 0)
            : [];
        foreach (Cursor fields in owner.All(Message.Attribute).Concat(heaped.OfType<Cursor>()))
        {
            int version = fields.Version(newest: 3);
            int[] sizes = [.. fields.Skip(1).Numbers(3, 2).Select(size => version == 1 ? Cursor.PaddedToEight((int)size) : (int)size)];
            string name = fields.Skip(version == 3 ? 1 : 0).Take(sizes[0]).Text();
            _addresses[name] = (fields.Position, fields.Position + sizes[1] + sizes[2]);
        }
    }

    public bool Has(string name) => _addresses.ContainsKey(name);

    public long Count(string name)
    {
        (Cursor type, Cursor value) = Open(name);
        ElementType element = Datatype.Read(type)?.Element ?? throw new InvalidDataException($"{name} is no number");
        return (long)element.ReadOne(new MemoryStream(value.Bytes(element.Size)));
    }

    /// <summary>Empty if there is none.</summary>
    public string Word(string name)
    {
        if (!Has(name))
        {
            return "";
        }

        (Cursor type, Cursor value) = Open(name);
        return (TypeClass)(type.Byte() & 0x0F) == TypeClass.VariableLength
            ? FromGlobalHeap(value.Skip(4).Follow(), index: value.Number(4))
            : value.Text(type.Skip(3).Number(4));
    }

    private static string FromGlobalHeap(Cursor heap, long index)
    {
        heap.Expect("GCOL").Skip(4 + heap.File.LengthSize);
        while (heap.Take(8).Short() != index)
        {
            int size = checked((int)(uint)heap.Length());
            heap.Skip(Cursor.PaddedToEight(size));
        }

        return heap.Text(heap.Length());
    }

    private (Cursor Type, Cursor Value) Open(string name) => (_file.At(_addresses[name].Type), _file.At(_addresses[name].Value));
}
