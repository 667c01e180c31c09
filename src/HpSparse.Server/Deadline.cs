using System.Diagnostics;

namespace HpSparse.Server;

/// <summary>A moment on this machine's steady clock. Between silos it travels as the time that is left.</summary>
internal readonly record struct Deadline(long Timestamp)
{
    public TimeSpan Left => Stopwatch.GetElapsedTime(Math.Min(Stopwatch.GetTimestamp(), Timestamp), Timestamp);

    public bool HasPassed => Stopwatch.GetTimestamp() >= Timestamp;

    public static Deadline In(TimeSpan time) => new(Stopwatch.GetTimestamp() + (long)(time.TotalSeconds * Stopwatch.Frequency));
}
