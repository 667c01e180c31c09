namespace HpSparse.Memory;

/// <summary>Workspaces that are never trimmed, so that renting one allocates only when more are out than ever before.</summary>
internal sealed class Pool<TItem>(Func<TItem> create)
    where TItem : class
{
    private const long DefaultBytes = 64 << 20;

    private readonly Stack<TItem> _idle = new();
    private bool _isHeld;

    /// <summary>Makes <paramref name="count"/> items; by default one for each processor, as far as 64 MB go, and at least one.</summary>
    /// <param name="count">One for each caller.</param>
    /// <param name="extra">Added in either case, for worker threads.</param>
    public void Reserve(int? count, int extra)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Return(create());
        long bytes = Math.Max(1, GC.GetAllocatedBytesForCurrentThread() - before);
        long total = (count ?? Math.Clamp(DefaultBytes / bytes, 1, Environment.ProcessorCount)) + extra;
        for (int made = 1; made < total; made++)
        {
            Return(create());
        }
    }

    public TItem Rent()
    {
        Enter();
        _idle.TryPop(out TItem? item);
        Volatile.Write(ref _isHeld, false);
        return item ?? create();
    }

    public void Return(TItem item)
    {
        Enter();
        try
        {
            _idle.Push(item);
        }
        finally
        {
            Volatile.Write(ref _isHeld, false);
        }
    }

    /// <summary>The framework's locks allocate when they are first contended, or sleep, and so throw on an interrupted thread.</summary>
    private void Enter()
    {
        while (Interlocked.Exchange(ref _isHeld, true))
        {
            Thread.Yield();
        }
    }
}
