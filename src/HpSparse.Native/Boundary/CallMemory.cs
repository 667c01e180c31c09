namespace HpSparse.Native.Boundary;

/// <summary>
/// The objects that one call needs. Each thread keeps its own, so that a solve allocates nothing; it keeps a stack of them, because a
/// callback may solve too.
/// </summary>
internal sealed class CallMemory<T> : IDisposable
    where T : unmanaged
{
    [ThreadStatic]
    private static CallMemory<T>? _idle;

    private CallMemory<T>? _nextIdle;
    private SolveResult[] _results = [];

    public Window<T> Weights { get; } = new();

    public Window<T> Deviation { get; } = new();

    public Window<T> Probability { get; } = new();

    public Window<bool> Outliers { get; } = new();

    public static CallMemory<T> Rent()
    {
        CallMemory<T> call = _idle ?? new();
        _idle = call._nextIdle;
        return call;
    }

    public Span<SolveResult> Results(int count)
    {
        if (_results.Length < count)
        {
            _results = new SolveResult[count];
        }

        return _results.AsSpan(0, count);
    }

    /// <summary>Gives it back to the thread.</summary>
    public void Dispose()
    {
        _nextIdle = _idle;
        _idle = this;
    }
}
