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
}
