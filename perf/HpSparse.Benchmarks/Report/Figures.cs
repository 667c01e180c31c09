namespace HpSparse.Benchmarks.Report;

/// <summary>Numbers as the report prints them, to three significant digits.</summary>
internal static class Figures
{
    public static string Round(double value) => value switch
    {
        >= 99.95 => $"{value:F0}",
        >= 9.995 => $"{value:F1}",
        _ => $"{value:F2}",
    };

    /// <summary>A figure, with HpSparse's time and the other side's.</summary>
    public static string Ratio(double value, double own, double other) => $"**{Round(value)}** ({Time(own)} / {Time(other)})";

    public static string Time(double seconds) => seconds switch
    {
        >= 1 => $"{Round(seconds)} s",
        >= 1e-3 => $"{Round(seconds * 1e3)} ms",
        >= 1e-6 => $"{Round(seconds * 1e6)} µs",
        _ => $"{Round(seconds * 1e9)} ns",
    };
}
