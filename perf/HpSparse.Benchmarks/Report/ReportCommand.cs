using System.Diagnostics;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Environments;
using HpSparse.Benchmarks.Peers;

namespace HpSparse.Benchmarks.Report;

/// <summary>Measures every target, and rewrites the table and chart of docs/performance.md.</summary>
internal static class ReportCommand
{
    private const string Opening = "<!-- report:begin -->";
    private const string Closing = "<!-- report:end -->";
    private const string Service = "service";

    public static string[] SectionNames => [.. Section.All.Select(section => section.Name), Service];

    /// <summary>Runs the named sections and prints them. With no name it runs all, and writes the page.</summary>
    public static void Run(string[] names)
    {
        bool whole = names.Length == 0;
        string page = Repository.Find("docs/performance.md");
        if (whole)
        {
            // Better to hear of a page without markers now than after the measurements.
            Replace(File.ReadAllText(page), "");
        }

        List<Finding> findings = [];
        List<string> failures = [];
        foreach (Section section in Section.All.Where(section => whole || names.Contains(section.Name)))
        {
            var clock = Stopwatch.StartNew();
            try
            {
                findings.AddRange([.. section.Measure(single: false), .. section.Measure(single: true)]);
            }
            catch (BenchmarkException error)
            {
                // The other sections are still worth printing.
                failures.Add(error.Message);
            }

            Console.Error.WriteLine($"{section.Name}: {clock.Elapsed.TotalSeconds:F0} s");
        }

        Row[] rows = Row.Of(findings);
        string[] peers = [.. findings.Select(finding => finding.Peer).OfType<string>().Distinct()];
        List<string> parts = [string.Join("; ", [Section.RunSelf(["machine"]).Trim(), .. peers]) + "."];
        if (rows.Length > 0)
        {
            parts.Add(
                $"Targets met in this table: {rows.Count(row => row.IsMet == true)} of {rows.Count(row => row.Any.Target is not null)}.");
            parts.Add(Row.Table(rows));
        }

        if (whole || names.Contains(Service))
        {
            parts.Add(MeasureService());
        }

        string text = string.Join("\n\n", parts);
        Console.WriteLine(text);
        if (failures.Count > 0)
        {
            throw new BenchmarkException($"Nothing was written, because a section failed.\n{string.Join('\n', failures)}");
        }

        if (whole)
        {
            Directory.CreateDirectory(Repository.Find("docs/figures"));
            File.WriteAllText(Repository.Find("docs/figures/performance.svg"), Chart.Svg(rows));
            File.WriteAllText(page, Replace(File.ReadAllText(page), $"![Speed-ups and their targets](figures/performance.svg)\n\n{text}"));
        }
    }

    public static string Machine() =>
        $"Measured on {HostEnvironmentInfo.GetCurrent().Cpu.Value?.ProcessorName ?? "an unknown processor"}, "
        + $"{Environment.ProcessorCount} cores, "
        + $"{(Kernels.Jit.IsWide ? 512 : 8 * Vector<byte>.Count)}-bit vectors; {RuntimeInformation.FrameworkDescription}; "
            + $"{OpenBlas.Description}";

    /// <summary>Prints tables, and puts them between the markers of a page with a line on the machine.</summary>
    public static void Publish(string page, IEnumerable<string> lines)
    {
        string path = Repository.Find(page), text = string.Join('\n', [.. lines, "", Machine().Split("; OpenBLAS")[0] + "."]);
        Console.WriteLine(text);
        File.WriteAllText(path, Replace(File.ReadAllText(path), text));
    }

    /// <summary>The page with new text between its markers.</summary>
    public static string Replace(string page, string text)
    {
        int start = page.IndexOf(Opening, StringComparison.Ordinal), end = page.IndexOf(Closing, StringComparison.Ordinal);
        return start >= 0 && end > start
            ? $"{page[..start]}{Opening}\n{text}\n{page[end..]}"
            : throw new BenchmarkException($"The page must hold {Opening} and, after it, {Closing}.");
    }

    private static string MeasureService()
    {
        Tool.Run("dotnet", ["build", "-c", "Release", "perf/HpSparse.Service"]);
        string[] run = ["run", "-c", "Release", "--no-build", "--project", "perf/HpSparse.Service", "--"];
        return $"### In a service\n\n{Tool.Run("dotnet", [.. run, "latency"]).Trim()}\n\n{Tool.Run("dotnet", [.. run, "load"]).Trim()}";
    }
}
