using System.Text.Json;
using HpSparse.Benchmarks.Report.Sections;

namespace HpSparse.Benchmarks.Report;

/// <summary>A part of the report. Each precision of it runs in a fresh process, with its own heap, compiled code and environment.</summary>
internal sealed record Section(string Name, Func<IEnumerable<Finding>>? InDouble, Func<IEnumerable<Finding>> InSingle)
{
    /// <summary>Where the first two are set, they hold OpenBLAS to older and slower kernels.</summary>
    private static readonly (string, string?)[] FairToOpenBlas =
        [("OPENBLAS_CORETYPE", null), ("OPENBLAS_L2_SIZE", null), ("OPENBLAS_NUM_THREADS", "1")];

    private static readonly JsonSerializerOptions Json =
        new() { NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.AllowNamedFloatingPointLiterals };

    private static readonly (string, string?)[] HeldToAvx2 = [("DOTNET_EnableAVX512", "0"), ("OPENBLAS_CORETYPE", "Haswell")];

    public static IReadOnlyList<Section> All { get; } =
    [
        .. AtBothWidths(new("solve", Solves<double>.Experiment1, Solves<float>.Experiment1)),
        .. AtBothWidths(new("hard", HardProblems<double>.Measure, HardProblems<float>.Measure)),
        .. AtBothWidths(new("damage", DamagedSolves<double>.Measure, DamagedSolves<float>.Measure)),
        .. AtBothWidths(new("once", Solves<double>.Once, Solves<float>.Once)),
        .. AtBothWidths(new("regression", Regressions<double>.Measure, Regressions<float>.Measure)),
        .. AtBothWidths(new("recording", Recordings<double>.Measure, Recordings<float>.Measure)),
        .. AtBothWidths(new("complex", Priors<double>.Measure, Priors<float>.Measure)),
        new("tones-accuracy", Tones<double>.Accuracy, Tones<float>.Accuracy),
        .. AtBothWidths(new("tones", Tones<double>.Speed, Tones<float>.Speed)),
        .. AtBothWidths(new("command", WholeCommand.Measure, () => [])),
        .. AtBothWidths(new("python", FromPython.Measure, () => [])),
        .. AtBothWidths(new("setup", () => SetUp<double>.Measure(200, 1000), () => SetUp<float>.Measure(200, 1000))),
        .. AtBothWidths(new("setup-large", () => SetUp<double>.Measure(2000, 10_000), () => SetUp<float>.Measure(2000, 10_000))),
        new("memory", SetUp<double>.Memory, SetUp<float>.Memory),
        new("zap", Iterations<double>.Zap, Iterations<float>.Zap),
        new("zap-large", Iterations<double>.LargeZap, Iterations<float>.LargeZap),
        new("lms", Iterations<double>.Lms, Iterations<float>.Lms),
        new("lms-large", Iterations<double>.LargeLms, Iterations<float>.LargeLms),
        new("avx2", Iterations<double>.Avx2, Iterations<float>.Avx2) { IsAvx2 = true },
        new("managed", Iterations<double>.Managed, Iterations<float>.Managed),
        new("float", null, Precisions.Measure),
        .. AtBothWidths(new("threads", Solves<double>.Threads, Solves<float>.Threads)),
        .. AtBothWidths(new("photograph", MatrixFree<double>.Photograph, MatrixFree<float>.Photograph)),
        .. AtBothWidths(new("frames", Pictures<double>.Photograph, Pictures<float>.Photograph)),
        .. AtBothWidths(new("mri", Pictures<double>.Mri, Pictures<float>.Mri)),
        new("hour", Pictures<double>.HourOfSound, Pictures<float>.HourOfSound),
        new("tomography", Pictures<double>.Tomography, Pictures<float>.Tomography),
        .. AtBothWidths(new("radon", Instruments<double>.Radon, Instruments<float>.Radon)),
        .. AtBothWidths(new("blur", Instruments<double>.Blur, Instruments<float>.Blur)),
        .. AtBothWidths(new("picture-threads", MatrixFree<double>.Threads, MatrixFree<float>.Threads)),
        .. AtBothWidths(new("million", MatrixFree<double>.Million, MatrixFree<float>.Million)),
        .. AtBothWidths(new("filter", Streaming<double>.Measure, Streaming<float>.Measure)),
        .. AtBothWidths(new("echo", Cancelling<double>.Measure, Cancelling<float>.Measure)),
        .. AtBothWidths(new("server", Servers.Measure, () => [])),
        new("kernels", Primitives<double>.Measure, Primitives<float>.Measure),
    ];

    /// <summary>Whether its process has AVX-512 switched off, and OpenBLAS held to its AVX2 kernels.</summary>
    private bool IsAvx2 { get; init; }

    /// <summary>Runs this program again, in the environment of a published comparison.</summary>
    public static string RunSelf(string[] arguments, params (string, string?)[] environment) =>
        Tool.Run("dotnet", [typeof(Section).Assembly.Location, .. arguments], [.. FairToOpenBlas, .. environment]);

    /// <summary>Measures in a fresh process.</summary>
    public Finding[] Measure(bool single)
    {
        if (IsAvx2 && !System.Runtime.Intrinsics.X86.Avx2.IsSupported)
        {
            Console.Error.WriteLine($"{Name} is skipped: this processor has no AVX2.");
            return [];
        }

        string json = RunSelf(["section", Name, single.ToString()], IsAvx2 ? HeldToAvx2 : []);
        Finding[] findings = JsonSerializer.Deserialize<Finding[]>(json, Json) ?? [];
        return IsAvx2 ? Array.ConvertAll(findings, finding => finding with { Work = $"{finding.Work}, on AVX2" }) : findings;
    }

    /// <summary>What that process does.</summary>
    public string MeasureHere(bool single) =>
        JsonSerializer.Serialize(
            ((single ? InSingle : InDouble)?.Invoke() ?? []).Select(finding => finding with { IsSingle = single }), Json);

    private static Section[] AtBothWidths(Section section) => [section, section with { Name = $"{section.Name}-avx2", IsAvx2 = true }];
}
