namespace HpSparse.Formats.Hdf5;

internal enum TypeClass
{
    FixedPoint = 0,
    FloatingPoint = 1,
    Compound = 6,
    Enumeration = 8,
    VariableLength = 9,
}

/// <summary>A type whose values are numbers.</summary>
/// <param name="Element">Null if they are of a kind that is not supported.</param>
/// <param name="Parts">2 if two of them make a complex one.</param>
internal sealed record Datatype(ElementType? Element, int Parts = 1)
{
    /// <summary>Null for text, references, records and the like.</summary>
    public static Datatype? Read(Cursor fields)
    {
        var head = Head.Read(fields);
        return head.Class switch
        {
            TypeClass.Enumeration => Real(Head.Read(fields), fields),
            TypeClass.Compound when (head.Flags & 0xFFFF) == 2 => Complex(head, fields),
            _ => Real(head, fields),
        };
    }

    private static Datatype? Real(Head head, Cursor fields)
    {
        if (head.Class is not (TypeClass.FixedPoint or TypeClass.FloatingPoint))
        {
            return null;
        }

        bool bigEndian = (head.Flags & 0x01) != 0;
        (int offset, int precision) = (fields.Short(), fields.Short());
        if (head.Class == TypeClass.FixedPoint)
        {
            return new(ElementType.Integer(head.Size, isSigned: (head.Flags & 0x08) != 0, offset, precision, bigEndian));
        }

        // IEEE 754 has the sign on top, then the exponent, then a mantissa whose leading 1 is implied.
        const int ImpliedOne = 0x20, FormFlags = 0xFF70;
        int bits = 8 * head.Size, exponent = head.Size switch { 2 => 5, 4 => 8, _ => 11 }, mantissa = bits - 1 - exponent;
        long[] form = [head.Flags & FormFlags, offset, precision, .. fields.Numbers(4, 1), fields.Number(4)];
        long[] ieee = [((bits - 1) << 8) | ImpliedOne, 0, bits, mantissa, exponent, 0, mantissa, (1 << (exponent - 1)) - 1];
        return new(form.SequenceEqual(ieee) ? ElementType.Find('f', head.Size, bigEndian) : null);
    }

    /// <summary>A record of two like numbers, named as h5py or MATLAB names them.</summary>
    private static Datatype? Complex(Head head, Cursor fields)
    {
        if (Member() is not ("r" or "real", 0, { } real, byte[] first) || Member() is not ("i" or "imag", long offset, _, byte[] second))
        {
            return null;
        }

        bool areAlike = first.SequenceEqual(second) && offset == real.Element?.Size && 2 * offset == head.Size;
        return new(areAlike ? real.Element : null, Parts: 2);

        (string Name, long Offset, Datatype? Type, byte[] Description) Member()
        {
            const int OldDimensionBytes = 28;
            long start = fields.Position;
            string name = fields.Text();
            long offset = fields.Skip(head.Version < 3 ? (start - fields.Position) & 7 : 0)
                .Number(head.Version < 3 ? 4 : Cursor.WidthOf(head.Size));
            Cursor description = fields.Skip(head.Version == 1 ? OldDimensionBytes : 0).Take(0);
            return (name, offset, Real(Head.Read(fields), fields), description.Bytes(fields.Position - description.Position));
        }
    }

    private readonly record struct Head(TypeClass Class, int Version, int Flags, int Size)
    {
        public static Head Read(Cursor fields)
        {
            int first = fields.Byte();
            return new((TypeClass)(first & 0x0F), first >> 4, (int)fields.Number(3), (int)fields.Number(4));
        }
    }
}
