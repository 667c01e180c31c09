using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace HpSparse.Formats.Hdf5;

/// <summary>Reads the fields of one structure in turn, as the HDF5 File Format Specification lists them.</summary>
internal sealed class Cursor(Hdf5File file, long position)
{
    /// <summary>The address of what was never written, and the length of an axis without limit.</summary>
    public const long Undefined = -1;

    public Hdf5File File => file;

    public long Position { get; private set; } = position;

    /// <summary>The fewest bytes that can count to <paramref name="most"/>, which is how wide many fields are.</summary>
    public static int WidthOf(long most) => (BitOperations.Log2((ulong)most) / 8) + 1;

    public static int PaddedToEight(int bytes) => (bytes + 7) & ~7;

    public Cursor Skip(long bytes)
    {
        Position += bytes;
        return this;
    }

    /// <summary>A cursor for the next bytes, which this one passes over.</summary>
    public Cursor Take(long bytes) => file.At(Skip(bytes).Position - bytes);

    /// <summary>Checks the four letters that start a structure.</summary>
    public Cursor Expect(string signature) =>
        Text(signature.Length) == signature ? this : throw new InvalidDataException($"no {signature} is where one should be");

    public int Version(int newest) => Byte() is var version && version <= newest ? version : throw new InputException(
        $"it has an HDF5 structure of version {version}, which is damaged or too new. Save it again, with libver='earliest'.");

    public long Number(int bytes)
    {
        Span<byte> word = stackalloc byte[sizeof(long)];
        file.Read(Position, word[..bytes]);
        Position += bytes;
        return BinaryPrimitives.ReadInt64LittleEndian(word);
    }

    public int Byte() => (int)Number(1);

    public int Short() => (int)Number(2);

    public long Address() => NumberOrUndefined(file.AddressSize);

    public long Length() => NumberOrUndefined(file.LengthSize);

    /// <summary>Where the next address leads.</summary>
    public Cursor Follow() => file.At(Address());

    public Cursor? FollowIfDefined() => Address() is not Undefined and long address ? file.At(address) : null;

    public long[] Numbers(int count, int bytes) => [.. Enumerable.Range(0, count).Select(_ => Number(bytes))];

    public byte[] Bytes(long count)
    {
        Limits.CheckClaim(count, file.Length, "a block", ratio: 1);
        byte[] bytes = new byte[count];
        file.Read(Position, bytes);
        Position += count;
        return bytes;
    }

    public string Text(long bytes) => Encoding.UTF8.GetString(Bytes(bytes)).TrimEnd('\0');

    /// <summary>Text up to a zero byte.</summary>
    public string Text()
    {
        List<byte> bytes = [];
        while (Byte() is not 0 and int next)
        {
            bytes.Add((byte)next);
        }

        return Encoding.UTF8.GetString([.. bytes]);
    }

    private long NumberOrUndefined(int bytes) => Number(bytes) is var number && BitOperations.PopCount((ulong)number) == 8 * bytes
        ? Undefined
        : number;
}
