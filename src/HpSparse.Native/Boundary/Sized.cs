namespace HpSparse.Native.Boundary;

/// <summary>Structs that start with their size. The caller's may come from a later header, and so be longer than ours.</summary>
internal static unsafe class Sized
{
    /// <summary>No release will come near this, so a larger size was never set.</summary>
    private const int MostBytes = 4096;

    /// <summary>Null stands for the defaults. Members that this release lacks must be zero, as it would ignore them.</summary>
    public static TStruct Read<TStruct>(TStruct* given, [CallerArgumentExpression(nameof(given))] string name = "")
        where TStruct : unmanaged
    {
        if (given is null)
        {
            return default;
        }

        var later = new ReadOnlySpan<byte>(given + 1, SizeOf(given, name) - sizeof(TStruct));
        return later.ContainsAnyExcept((byte)0) ? throw new ArgumentException($"{name} sets a member of a later release.", name) : *given;
    }

    public static int SizeOf<TStruct>(TStruct* given, string name)
        where TStruct : unmanaged
    {
        Require.NotNull(given, name);
        nuint size = *(nuint*)given;
        return size >= (nuint)sizeof(TStruct) && size <= MostBytes
            ? (int)size
            : throw new ArgumentException($"{name}->size is {size}; it must be the size of the struct, {sizeof(TStruct)}.", name);
    }
}

/// <summary>The caller's structs for results, each as long as the first says.</summary>
internal readonly unsafe struct SizedArray<TStruct>(TStruct* first, int count, [CallerArgumentExpression(nameof(first))] string name = "")
    where TStruct : unmanaged
{
    private readonly int _size = count == 0 ? 0 : Sized.SizeOf(first, name);

    public int Count => count;

    public void Write(int index, in TStruct value)
    {
        byte* place = (byte*)first + ((long)index * _size);
        new Span<byte>(place, _size).Clear();
        *(TStruct*)place = value;
        *(nuint*)place = (nuint)_size;
    }
}
