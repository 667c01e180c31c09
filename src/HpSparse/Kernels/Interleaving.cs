namespace HpSparse.Kernels;

/// <summary>Takes one of the parts out of interleaved pairs, and puts it back.</summary>
internal static class Interleaving<T>
    where T : unmanaged
{
    [MethodImpl(Jit.Hot)]
    public static void Take(ReadOnlySpan<T> pairs, int part, Span<T> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = pairs[(2 * i) + part];
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Put(ReadOnlySpan<T> values, int part, Span<T> pairs)
    {
        for (int i = 0; i < values.Length; i++)
        {
            pairs[(2 * i) + part] = values[i];
        }
    }

    /// <summary>Copies values of one part or of two into pairs. Imaginary parts that they lack are left as they are.</summary>
    public static void Widen(ReadOnlySpan<T> values, int parts, Span<T> pairs)
    {
        if (parts == 2)
        {
            values.CopyTo(pairs);
        }
        else
        {
            Put(values, part: 0, pairs);
        }
    }

    /// <summary>The reverse, which drops imaginary parts that there is no room for.</summary>
    public static void Narrow(ReadOnlySpan<T> pairs, int parts, Span<T> values)
    {
        if (parts == 2)
        {
            pairs[..values.Length].CopyTo(values);
        }
        else
        {
            Take(pairs, part: 0, values);
        }
    }
}
