using System.Formats.Tar;

namespace HpSparse.Benchmarks.Gate;

/// <summary>The library as it was at the pinned commit, built in a temporary folder.</summary>
internal sealed class BaseBuild : IDisposable
{
    private const string PinFile = "perf/HpSparse.Benchmarks/gate-base.txt";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("hpsparse-gate-");

    /// <summary>The full name of a commit in this clone: the given one, or else the pinned one.</summary>
    public static string Resolve(string? revision)
    {
        string pin = Repository.Find(PinFile);
        revision ??= File.Exists(pin)
            ? File.ReadAllText(pin).Trim()
            : throw new BenchmarkException($"{PinFile} is missing. It must name the commit to compare with.");
        try
        {
            return Tool.Run("git", ["rev-parse", "--verify", "--quiet", "--end-of-options", $"{revision}^{{commit}}"]).Trim();
        }
        catch (BenchmarkException error)
        {
            throw new BenchmarkException(
                $"The base commit '{revision}' cannot be reached, so nothing can be compared. "
                + $"Fetch the history (git fetch --unshallow) or re-pin {PinFile}.\n{error.Message}");
        }
    }

    /// <summary>Returns the folder that holds the library and its own versions of its dependencies.</summary>
    public string Build(string commit)
    {
        string archive = Path.Combine(_folder.FullName, "base.tar"), output = Path.Combine(_folder.FullName, "built");
        string source = _folder.CreateSubdirectory("source").FullName;
        Tool.Run("git", ["archive", "--output", archive, commit]);
        TarFile.ExtractToDirectory(archive, source, overwriteFiles: false);

        // The benchmarks were compiled against the head, and bind to no older version number.
        Tool.Run("dotnet", [
            "build", Path.Combine(source, "src/HpSparse"), "-c", "Release", "-o", output, "--disable-build-servers",
            "-p:RunAnalyzers=false", "-p:TreatWarningsAsErrors=false", "-p:NuGetAudit=false", "-p:CopyLocalLockFileAssemblies=true",
            $"-p:AssemblyVersion={typeof(SolveResult).Assembly.GetName().Version}"]);
        return output;
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
