using System.Net;

namespace HpSparse.Server;

/// <summary>What the command line says.</summary>
/// <param name="Urls">Where HTTP is served.</param>
/// <param name="Data">The folder of a single silo's models.</param>
internal sealed record Settings(Uri[] Urls, string Data)
{
    /// <summary>The connection string of a cluster's Redis.</summary>
    public string? Redis { get; init; }

    public string? ApiKey { get; init; }

    /// <summary>Where other silos reach this one; port 0 for any free one.</summary>
    public IPEndPoint Silo { get; init; } = new(IPAddress.Loopback, 0);

    /// <summary>How many solves run at a time.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>How many more may wait.</summary>
    public int Queue { get; init; } = 256;

    /// <summary>The bytes that prepared models may take.</summary>
    public long Memory { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <summary>After how long without a solve a model is dropped from memory.</summary>
    public TimeSpan Idle { get; init; } = TimeSpan.FromMinutes(10);
}
