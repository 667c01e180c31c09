namespace HpSparse.Threading;

/// <summary>One thread's even share of a loop's items.</summary>
internal readonly record struct Share(int Part, int Start, int End)
{
    public Range Items => Start..End;

    public static Share Of(int count, int part, int parts) =>
        new(part, (int)((long)count * part / parts), (int)((long)count * (part + 1) / parts));

    /// <summary>This thread's piece of working memory, where each thread's is <paramref name="length"/> long.</summary>
    public Span<T> Own<T>(Span<T> work, int length) => work.Slice(Part * length, length);
}
