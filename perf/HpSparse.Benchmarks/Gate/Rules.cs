namespace HpSparse.Benchmarks.Gate;

/// <summary>What the gate demands. It is kept apart from what is measured, so that losing a benchmark fails the gate.</summary>
internal static class Rules
{
    /// <summary>The head's time over the base's. docs/performance.md gives the same-commit noise that this was set from.</summary>
    public const double Threshold = 1.15;

    /// <summary>The time of a damaged solve over that of a plain one.</summary>
    public const double DamageCost = 2.5;

    public static IReadOnlyList<string> Timed { get; } =
    [
        "zap-small", "zap", "zap-float", "zap-batch", "lms", "efwlms", "auto", "auto-batch", "hard", "picture", "lost", "wild", "omp",
        "transform", "filter", "setup", "once",
    ];

    /// <summary>Those that are also held to <see cref="DamageCost"/>.</summary>
    public static IReadOnlyList<string> Damaged { get; } = ["lost", "wild"];

    /// <summary>
    /// Work and errors have about a tenth of headroom over the worst vector width, and the sampler's chaotic flips a half. An error is an
    /// MSD, for the picture that of a pixel, and for the filter a multiple of the noise.
    /// </summary>
    public static IReadOnlyDictionary<string, double> Ceilings { get; } = new Dictionary<string, double>(
        Timed.Where(MustNotAllocate).Select(name => KeyValuePair.Create($"{name} bytes", 0.0)))
    {
        ["whole-solve bytes"] = 0,
        ["auto passes"] = 11.2,
        ["auto error"] = 6e-4,
        ["auto-float passes"] = 11.2,
        ["auto-float error"] = 6e-4,
        ["hard passes"] = 45,
        ["hard flips"] = 1250,
        ["hard most flips"] = 2500,
        ["hard error"] = 1.85e-3,
        ["picture passes"] = 11,
        ["picture error"] = 0.31,
        ["transform products"] = 190,
        ["lost passes"] = 13.3,
        ["lost error"] = 8.2e-4,
        ["wild passes"] = 12.4,
        ["wild error"] = 7.2e-4,
        ["omp passes"] = 30,
        ["omp error"] = 7.3e-4,
        ["zap passes"] = 320,
        ["zap error"] = 2.1e-3,
        ["lms passes"] = 170,
        ["lms error"] = 1e-3,
        ["efwlms passes"] = 170,
        ["efwlms error"] = 1.05e-3,
        ["transform passes"] = 9,
        ["transform error"] = 1e-26,
        ["filter error"] = 1.2,
    };

    public static bool MustNotAllocate(string name) => name is not ("setup" or "once");
}
