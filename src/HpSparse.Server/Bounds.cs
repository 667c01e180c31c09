namespace HpSparse.Server;

/// <summary>The most that a request may ask for.</summary>
internal static class Bounds
{
    public const int UploadBytes = 1 << 28, OptionsBytes = 1 << 14, SolveBytes = 1 << 25;

    /// <summary>The rows or columns of a matrix, and the numbers in one answer.</summary>
    public const int Length = 1 << 22;

    /// <summary>The entries of a dense matrix, whose set-up takes about a minute at this size.</summary>
    public const int DenseEntries = 1 << 25;

    /// <summary>Each has its status in a header.</summary>
    public const int Problems = 1024;

    public static readonly TimeSpan UsualDeadline = TimeSpan.FromSeconds(30), LongestDeadline = TimeSpan.FromMinutes(5);
}
