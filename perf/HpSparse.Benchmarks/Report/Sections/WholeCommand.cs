using System.Runtime.InteropServices;
using System.Text;
using HpSparse.Benchmarks.Peers;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Report.Sections;

/// <summary><c>hpsparse solve</c> from the start of its process to its end, against a script that does the same.</summary>
internal static class WholeCommand
{
    private const string PeerName = "a scikit-learn script";

    /// <summary>NumPy pads its header to this length.</summary>
    private const int HeaderBytes = 128;

    public static IEnumerable<Finding> Measure()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("hpsparse-command-");
        try
        {
            return Measure(Problem<double>.Experiment1(), name => Path.Combine(folder.FullName, name));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Finding[] Measure(Problem<double> problem, Func<string, string> file)
    {
        Save(file("a.npy"), $"{problem.Rows}, {problem.Columns}", [.. problem.Entries().SelectMany(row => row)]);
        Save(file("y.npy"), $"{problem.Rows},", problem.Measurements);
        string[] solve = ["solve", file("a.npy"), file("y.npy"), "-o", file("s.npy")];
        string[] script = ["-B", "perf/HpSparse.Benchmarks/Peers/omp_script.py", file("a.npy"), file("y.npy"), file("peer.npy")];
        Workload portable = Process(Publish("portable"), solve);
        Workload precompiled = Process(Publish("precompiled", "-p:Precompiled=true", "--use-current-runtime"), solve);
        using var python = new PythonPeer("omp.py", []);
        Workload? peer = python.Versions is null ? null : Process(PythonPeer.Interpreter, [.. script, $"{Problem<double>.PaperNoise}"]);

        var race = new Race($"`hpsparse solve` on {problem.Size}, whole process", portable, peer, precompiled);
        return [race.SpeedUp($"{PeerName}, precompiled", precompiled, peer, Target.AtLeast(4)), race.SpeedUp(PeerName, portable, peer)];
    }

    private static Workload Process(string program, string[] arguments) => new(() => Tool.Run(program, arguments), units: 1);

    private static string Publish(string name, params string[] options)
    {
        string output = Repository.Find("artifacts/command", name);
        Tool.Run(
            "dotnet", ["publish", "src/HpSparse.Cli", "-c", "Release", "-o", output, "--artifacts-path", $"{output}-build", .. options]);
        return Path.Combine(output, "HpSparse.Cli");
    }

    private static void Save(string path, string shape, double[] values)
    {
        string header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({shape}), }}".PadRight(HeaderBytes - 11) + "\n";
        byte[] start = [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)];
        File.WriteAllBytes(path, [.. start, .. MemoryMarshal.AsBytes(values.AsSpan())]);
    }
}
