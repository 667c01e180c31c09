namespace HpSparse.Server;

/// <summary>The most that a request may ask for.</summary>
internal static class Bounds
{
    public const int UploadBytes = 1 << 28, OptionsBytes = 1 << 14, SolveBytes = 1 << 25;

    /// <summary>A request that needs no more memory than this never waits for any. The queue limits how many there are.</summary>
    public const int PettyBytes = 1 << 17;

    /// <summary>Between silos. Orleans's own 100 MiB are less than a solve's JSON can spell, or a joint model can answer.</summary>
    public const int MessageBytes = 1 << 30;

    /// <summary>The rows or columns of a matrix, and the numbers in one answer.</summary>
    public const int Length = 1 << 22;

    /// <summary>The entries of a dense matrix, whose set-up takes about a minute at this size.</summary>
    public const int DenseEntries = 1 << 25;

    /// <summary>Each has its status in a header.</summary>
    public const int Problems = 1024;

    public static readonly TimeSpan UsualDeadline = TimeSpan.FromSeconds(30), LongestDeadline = TimeSpan.FromMinutes(5);

    /// <summary>
    /// How long after a deadline the store or another silo is still waited for: a solve that runs out of time has an estimate to send.
    /// </summary>
    public static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);
}
