using System.Diagnostics;
using HpSparse.Kernels;

namespace HpSparse.Solvers.Engine;

/// <summary>One call's deadline and cancellation. The default value never ends anything.</summary>
internal readonly struct Limits
{
    private readonly long _deadline;
    private readonly CancellationToken _token;

    public Limits(TimeSpan? timeLimit, CancellationToken token)
    {
        _token = token;
        if (timeLimit is { } limit && limit != Timeout.InfiniteTimeSpan)
        {
            Guard.Range(limit >= TimeSpan.Zero, limit.TotalSeconds, "at least 0 seconds", "TimeLimit");
            _deadline = Stopwatch.GetTimestamp() + (long)Math.Min(limit.TotalSeconds * Stopwatch.Frequency, long.MaxValue / 2);
        }
    }

    /// <summary>What is left of a time limit.</summary>
    public static TimeSpan? Left(TimeSpan? limit, TimeSpan spent) =>
        limit is null || limit == Timeout.InfiniteTimeSpan ? limit : limit > spent ? limit - spent : TimeSpan.Zero;

    /// <summary>Whether the call has any.</summary>
    public bool CanBeReached => _deadline != 0 || _token.CanBeCanceled;

    /// <summary>Why the call must end now, if it must.</summary>
    public SolveStatus? Reached
    {
        [MethodImpl(Jit.Hot)]
        get
        {
            if (_token.IsCancellationRequested)
            {
                return SolveStatus.Cancelled;
            }

            return _deadline != 0 && Stopwatch.GetTimestamp() >= _deadline ? SolveStatus.TimeLimit : null;
        }
    }
}
