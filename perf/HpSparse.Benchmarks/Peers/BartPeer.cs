using System.Runtime.InteropServices;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Peers;

/// <summary><c>bart pics</c> with l1 wavelets, on one thread, with the weight that does best against the truth.</summary>
internal sealed class BartPeer : IDisposable
{
    private static readonly string[] Weights = ["0.0005", "0.001", "0.002", "0.005", "0.01", "0.02"];

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("hpsparse-bart-");

    public BartPeer(HeadScan scan)
    {
        Save("k", scan.Grid, scan.Coils);
        Save("maps", scan.Maps, scan.Coils);
        try
        {
            Version = $"BART {Bart("version").Trim()}";
        }
        catch (BenchmarkException)
        {
            Console.Error.WriteLine("BART was not found, so its comparisons are skipped. On Debian, install bart.");
            return;
        }

        Reconstruction = Weights.Select(Pics).MaxBy(pics => scan.Decibels(pics.Answer()));
        Overhead = new(() => Bart("copy", At("k"), At("copy")), units: 1);
    }

    public string? Version { get; }

    /// <summary>The whole process. Null if BART is absent.</summary>
    public Workload? Reconstruction { get; }

    /// <summary>A process that only copies the data, whose time is not held against it.</summary>
    public Workload? Overhead { get; }

    public void Dispose() => _folder.Delete(recursive: true);

    private static string Bart(params string[] arguments) =>
        Tool.Run("bart", arguments, [("OMP_NUM_THREADS", "1"), ("DEBUG_LEVEL", "0")]);

    private string At(string name) => Path.Combine(_folder.FullName, name);

    private Workload Pics(string weight) => new(
        () => Bart("pics", "-d0", "-S", "-l1", $"-r{weight}", At("k"), At("maps"), At("image")),
        units: 1,
        () => Workload.Widen<float>(MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(At("image.cfl")))));

    /// <summary>Its first axis is the fastest, so it sees every picture transposed, and so answers in our order.</summary>
    private void Save(string name, double[] pairs, int coils)
    {
        File.WriteAllText(At($"{name}.hdr"), $"# Dimensions\n{HeadScan.Side} {HeadScan.Side} 1 {coils}\n");
        File.WriteAllBytes(At($"{name}.cfl"), MemoryMarshal.AsBytes(Array.ConvertAll(pairs, part => (float)part).AsSpan()));
    }
}
