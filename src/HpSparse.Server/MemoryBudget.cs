namespace HpSparse.Server;

/// <summary>Bytes that tasks take as they come to need them, and wait for when there are none.</summary>
/// <remarks>
/// Tasks that each hold a part and want more could wait for one another without end. So one task at a time may overdraw, and its
/// end lets the next go on.
/// </remarks>
/// <param name="shared">What all may hold together, apart from the one that overdraws.</param>
/// <param name="most">What any one may hold.</param>
/// <param name="petty">What each may hold without asking, so that small tasks never wait for large ones.</param>
internal sealed class MemoryBudget(long shared, long most = long.MaxValue, long petty = 0)
{
    private readonly Lock _lock = new();
    private long _taken;
    private Share? _overdrawn;
    private TaskCompletionSource? _returned;

    public long Taken => Volatile.Read(ref _taken);

    public Share Open() => new(this);

    /// <summary>Null if the bytes are taken; otherwise when to ask again.</summary>
    private Task? Take(Share share, long bytes)
    {
        if (share.Bytes + bytes > most)
        {
            throw RefusalException.TooLarge(
                $"The request needs {(share.Bytes + bytes) / 1e6:N0} MB or more, and this server has {most / 1e6:N0} MB for one.");
        }

        lock (_lock)
        {
            if (share.Bytes + bytes > petty && _taken + bytes > shared && (_overdrawn ??= share) != share)
            {
                return (_returned ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
            }

            _taken += bytes;
            share.Bytes += bytes;
            return null;
        }
    }

    private void Return(Share share)
    {
        lock (_lock)
        {
            _taken -= share.Bytes;
            share.Bytes = 0;
            _overdrawn = _overdrawn == share ? null : _overdrawn;
            _returned?.SetResult();
            _returned = null;
        }
    }

    /// <summary>What one task holds.</summary>
    internal sealed class Share(MemoryBudget budget) : IDisposable
    {
        public long Bytes { get; set; }

        public bool TryTake(long bytes) => budget.Take(this, bytes) is null;

        /// <exception cref="RefusalException">The deadline passes first.</exception>
        public async ValueTask TakeAsync(long bytes, Deadline? deadline, CancellationToken cancellation)
        {
            try
            {
                while (budget.Take(this, bytes) is { } returned)
                {
                    await returned.WaitAsync(deadline?.Left ?? Timeout.InfiniteTimeSpan, cancellation);
                }
            }
            catch (TimeoutException)
            {
                throw RefusalException.Late("the request waited for memory");
            }
        }

        public void Dispose() => budget.Return(this);
    }
}
