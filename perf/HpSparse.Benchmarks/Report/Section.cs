using System.Text.Json;
using HpSparse.Benchmarks.Report.Sections;

namespace HpSparse.Benchmarks.Report;

/// <summary>A part of the report. Each precision of it runs in a fresh process, with its own heap, compiled code and environment.</summary>
internal sealed record Section(string Name, Func<IEnumerable<Finding>>? InDouble, Func<IEnumerable<Finding>> InSingle)
{
    /// <summary>Where the first two are set, they hold OpenBLAS to older and slower kernels.</summary>
    private static readonly (string, string?)[] FairToOpenBlas = [("OPENBLAS_CORETYPE", null), ("OPENBLAS_L2_SIZE", null), ("OPENBLAS_NUM_THREADS", "1")];

    private static readonly JsonSerializerOptions Json = new() { NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.AllowNamedFloatingPointLiterals };

    public static IReadOnlyList<Section> All { get; } =
    [
        new("zap", Iterations<double>.Zap, Iterations<float>.Zap),
        new("zap-large", Iterations<double>.LargeZap, Iterations<float>.LargeZap),
        new("lms", Iterations<double>.Lms, Iterations<float>.Lms),
        new("lms-large", Iterations<double>.LargeLms, Iterations<float>.LargeLms),
        new("managed", Iterations<double>.Managed, Iterations<float>.Managed),
        new("setup", () => SetUp<double>.Measure(200, 1000), () => SetUp<float>.Measure(200, 1000)),
        new("setup-large", () => SetUp<double>.Measure(2000, 10_000), () => SetUp<float>.Measure(2000, 10_000)),
        new("solve", Solves<double>.Experiment1, Solves<float>.Experiment1),
        new("threads", Solves<double>.Threads, Solves<float>.Threads),
        new("float", null, Precisions.Measure),
        new("photograph", MatrixFree<double>.Photograph, MatrixFree<float>.Photograph),
        new("million", MatrixFree<double>.Million, MatrixFree<float>.Million),
        new("filter", Streaming<double>.Measure, Streaming<float>.Measure),
        new("avx2", Iterations<double>.Avx2, Iterations<float>.Avx2) { Environment = [("DOTNET_EnableAVX512", "0"), ("OPENBLAS_CORETYPE", "Haswell")] },
        new("kernels", Primitives<double>.Measure, Primitives<float>.Measure),
    ];

    private (string, string?)[] Environment { get; init; } = [];

    /// <summary>Runs this program again, in the environment of a published comparison.</summary>
    public static string RunSelf(string[] arguments, params (string, string?)[] environment) =>
        Tool.Run("dotnet", [typeof(Section).Assembly.Location, .. arguments], [.. FairToOpenBlas, .. environment]);

    /// <summary>Measures in a fresh process.</summary>
    public Finding[] Measure(bool single) =>
        JsonSerializer.Deserialize<Finding[]>(RunSelf(["section", Name, single.ToString()], Environment), Json) ?? [];

    /// <summary>What that process does.</summary>
    public string MeasureHere(bool single) =>
        JsonSerializer.Serialize(((single ? InSingle : InDouble)?.Invoke() ?? []).Select(finding => finding with { IsSingle = single }), Json);
}
