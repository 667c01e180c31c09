namespace HpSparse.Threading;

/// <summary>The spans of a <see cref="Loop"/>, which its body cannot capture.</summary>
internal readonly ref struct Operands<T>
{
    public ReadOnlySpan<T> In { get; init; }

    public ReadOnlySpan<T> In2 { get; init; }

    public Span<T> Out { get; init; }

    public Span<T> Out2 { get; init; }

    public Span<T> Work { get; init; }
}

/// <summary>Shares a loop out among workers. With a static lambda for its body, it allocates nothing.</summary>
internal static class Loop
{
    /// <summary>Work on fewer entries than this is not worth handing over.</summary>
    public const int LongLength = 1 << 16;

    /// <summary>The workers, if work on so many entries is worth their while.</summary>
    public static WorkerPool? WorkersFor(int length, WorkerPool? workers) => length >= LongLength && workers?.Threads > 1 ? workers : null;

    /// <summary>
    /// Runs the body once for each share. The last share has at least the last two items, whose outputs may therefore overlap.
    /// </summary>
    public static void Run<TOwner, T>(WorkerPool? workers, int count, TOwner owner, Operands<T> spans,
        Action<TOwner, Operands<T>, Share> body)
    {
        if (count >= 2 * workers?.Threads)
        {
            WorkerPool.Run(workers, new Job<TOwner, T>(count, owner, spans, body));
        }
        else
        {
            body(owner, spans, new Share(Part: 0, Start: 0, count));
        }
    }

    private readonly ref struct Job<TOwner, T>(int count, TOwner owner, Operands<T> spans, Action<TOwner, Operands<T>, Share> body) : IJob
    {
        private readonly Operands<T> _spans = spans;

        public void Run(int part, int parts) => body(owner, _spans, Share.Of(count, part, parts));
    }
}
