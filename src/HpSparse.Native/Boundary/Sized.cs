namespace HpSparse.Native.Boundary;

/// <summary>Structs that start with their size. The caller's is shorter than ours or longer, if its header is of another release.</summary>
internal static unsafe class Sized
{
    /// <summary>No release will come near this, so a larger size was never set.</summary>
    private const int MostBytes = 4096;

    /// <summary>What the caller's lacks has its default. What ours lacks must be zero, since it would be ignored.</summary>
    public static TStruct Read<TStruct>(TStruct* given, [CallerArgumentExpression(nameof(given))] string name = "")
        where TStruct : unmanaged
    {
        var theirs = new ReadOnlySpan<byte>(given, given is null ? 0 : SizeOf(given, name));
        int shared = Math.Min(theirs.Length, sizeof(TStruct));
        if (theirs[shared..].ContainsAnyExcept((byte)0))
        {
            throw new ArgumentException($"{name} sets a member of a later release.", name);
        }

        TStruct ours = default;
        theirs[..shared].CopyTo(new Span<byte>(&ours, shared));
        return ours;
    }

    public static int SizeOf<TStruct>(TStruct* given, string name)
        where TStruct : unmanaged
    {
        Require.NotNull(given, name);
        nuint size = *(nuint*)given;
        return size is > sizeof(long) and <= MostBytes && size % sizeof(long) == 0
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

    public void Write(int index, TStruct value)
    {
        *(nuint*)&value = (nuint)_size;
        var theirs = new Span<byte>((byte*)first + ((long)index * _size), _size);
        theirs.Clear();
        new ReadOnlySpan<byte>(&value, Math.Min(_size, sizeof(TStruct))).CopyTo(theirs);
    }
}
