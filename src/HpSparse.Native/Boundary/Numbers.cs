namespace HpSparse.Native.Boundary;

/// <summary><c>hpsparse_type</c></summary>
internal readonly record struct NumberType(int Code)
{
    private const int Float32 = 1, Complex64 = 3, Complex128 = 4;

    public bool IsSingle => Checked is Float32 or Complex64;

    public bool IsComplex => Checked is Complex64 or Complex128;

    /// <summary>How many real numbers make one.</summary>
    public int Parts => IsComplex ? 2 : 1;

    private int Checked =>
        Code is >= Float32 and <= Complex128 ? Code : throw new ArgumentException($"type is {Code}; it must be an hpsparse_type.");
}

/// <summary>An array of the caller's, not yet checked. Its length counts a complex number once.</summary>
internal readonly unsafe struct Numbers(void* start, nuint length)
{
    public void* Start => start;

    public nuint Length => length;

    /// <summary>Its real numbers, of which each of its own has <paramref name="parts"/>.</summary>
    public Span<T> AsSpan<T>(string name, int parts = 1)
        where T : unmanaged
    {
        if (length > 0)
        {
            Require.NotNull(start, name);
        }

        return new(start, Require.Count(length, parts, name));
    }

    /// <summary>The same, for an array that must have a certain length.</summary>
    public Span<T> AsSpan<T>(string name, int parts, long wanted, string meaning)
        where T : unmanaged =>
        length == (nuint)wanted
            ? AsSpan<T>(name, parts)
            : throw new ArgumentException($"{name} has {length} entries; it must have {wanted}, {meaning}.", name);
}
