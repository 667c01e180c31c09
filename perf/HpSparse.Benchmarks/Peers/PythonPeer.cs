using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Peers;

/// <summary>
/// A script that stays running and does one piece of work for each line it is sent, so that it can take turns with HpSparse.
/// Each piece takes tens of milliseconds or more, which hides the round trip. The other end is <c>serving.py</c>.
/// </summary>
internal sealed class PythonPeer : IDisposable
{
    private const string AbsentPrefix = "absent: ";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("hpsparse-peer-");
    private readonly Process? _process;

    /// <param name="script">A file in Peers/.</param>
    /// <param name="inputs">Arrays for the script to read by name.</param>
    public PythonPeer(string script, Dictionary<string, double[]> inputs)
    {
        foreach ((string name, double[] values) in inputs)
        {
            File.WriteAllBytes(Path.Combine(_folder.FullName, name), MemoryMarshal.AsBytes(values.AsSpan()));
        }

        var start = new ProcessStartInfo(Interpreter, ["-B", Repository.Find("perf/HpSparse.Benchmarks/Peers", script), _folder.FullName])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["OPENBLAS_NUM_THREADS"] = "1", ["OMP_NUM_THREADS"] = "1", ["MKL_NUM_THREADS"] = "1" },
        };
        try
        {
            _process = Process.Start(start);
            string greeting = Reply();
            Versions = greeting.StartsWith(AbsentPrefix, StringComparison.Ordinal)
                ? Skip(script, greeting[AbsentPrefix.Length..])
                : greeting;
        }
        catch (Win32Exception)
        {
            Skip(script, $"{Interpreter} could not be started");
        }
    }

    /// <summary>The packages that the script runs on, or null if it cannot run.</summary>
    public string? Versions { get; }

    /// <summary>Debian's python3-* packages serve the system's interpreter, which need not be the first on the path.</summary>
    public static string Interpreter =>
        Environment.GetEnvironmentVariable("PYTHON") ?? (File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3");

    /// <summary>One of the script's methods, or null if the script cannot run.</summary>
    public Workload? Method<T>(string name, int units)
    {
        string request = $"{name} {(typeof(T) == typeof(float) ? "float32" : "float64")}";
        return Versions is null ? null : new Workload(() => Send($"run {request}"), units, Answer);

        double[] Answer()
        {
            Send($"save {request}");
            return MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(Path.Combine(_folder.FullName, "answer"))).ToArray();
        }
    }

    public void Dispose()
    {
        _process?.StandardInput.Close();
        _process?.WaitForExit();
        _process?.Dispose();
        _folder.Delete(recursive: true);
    }

    private static string? Skip(string script, string reason)
    {
        Console.Error.WriteLine($"The comparisons with {script} are skipped: {reason}. PYTHON names another interpreter.");
        return null;
    }

    private void Send(string request)
    {
        _process!.StandardInput.WriteLine(request);
        Reply();
    }

    private string Reply() =>
        _process!.StandardOutput.ReadLine() ?? throw new BenchmarkException("A Python peer failed; its message is above.");
}
