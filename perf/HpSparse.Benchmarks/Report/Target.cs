namespace HpSparse.Benchmarks.Report;

/// <summary>A bound on a figure. It is judged in double unless <paramref name="InSingle"/>.</summary>
internal sealed record Target(double Bound, bool IsFloor, bool InSingle = false)
{
    /// <summary>Whether it must hold in both precisions.</summary>
    public bool InBoth { get; init; }

    public static Target AtLeast(double bound) => new(bound, IsFloor: true);

    /// <summary>For a figure whose bound depends on whether this process has AVX-512.</summary>
    public static Target AtLeast(double wide, double narrow) => AtLeast(Kernels.Jit.IsWide ? wide : narrow);

    public static Target AtMost(double bound) => new(bound, IsFloor: false);

    public bool IsMetBy(double value) => IsFloor ? value >= Bound : value <= Bound;

    public override string ToString() =>
        $"{(IsFloor ? "≥" : "≤")} {(Bound is > 0 and < 1e-3 ? $"{Bound:0.#e0}" : $"{Bound}")}"
        + (InBoth ? " in both" : InSingle ? " in `float`" : "");
}
