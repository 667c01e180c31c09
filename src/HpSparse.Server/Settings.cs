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

    /// <summary>What Kestrel is told of TLS, in its own terms.</summary>
    public IConfiguration Kestrel { get; init; } = new ConfigurationManager();

    /// <summary>Where other silos reach this one; port 0 for any free one.</summary>
    public IPEndPoint Silo { get; init; } = new(IPAddress.Loopback, 0);

    /// <summary>How many solves run at a time.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>How many more may wait.</summary>
    public int Queue { get; init; } = 256;

    /// <summary>The bytes that prepared models may take.</summary>
    public long Memory { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <summary>The bytes that the bodies of requests and their answers may take.</summary>
    public long RequestMemory { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <summary>How long a client may send nothing of its body, or take nothing of its answer.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>After how long without a solve a model is dropped from memory.</summary>
    public TimeSpan Idle { get; init; } = TimeSpan.FromMinutes(10);
}
