using System.ComponentModel;
using System.Diagnostics;

namespace HpSparse.Benchmarks;

/// <summary>Runs other programs in the repository's root.</summary>
internal static class Tool
{
    /// <summary>Returns the program's standard output, and lets its standard error through.</summary>
    /// <param name="program">What to run.</param>
    /// <param name="arguments">Its arguments.</param>
    /// <param name="environment">Variables to set for it, or with null to unset.</param>
    /// <exception cref="BenchmarkException">It did not start, or it failed.</exception>
    public static string Run(string program, string[] arguments, IEnumerable<(string Name, string? Value)>? environment = null)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, WorkingDirectory = Repository.Root };
        foreach ((string name, string? value) in environment ?? [])
        {
            if (value is null)
            {
                start.Environment.Remove(name);
            }
            else
            {
                start.Environment[name] = value;
            }
        }

        try
        {
            using Process process = Process.Start(start)!;
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output
                : throw new BenchmarkException(
                    $"`{program} {string.Join(' ', arguments)}` failed with exit code {process.ExitCode}.\n{output}".TrimEnd());
        }
        catch (Win32Exception error)
        {
            throw new BenchmarkException($"{program} could not be started: {error.Message}");
        }
    }
}
