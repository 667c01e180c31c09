namespace HpSparse.Benchmarks.Report;

/// <summary>A bound on a figure. It is judged in double unless <paramref name="InSingle"/>.</summary>
internal sealed record Target(double Bound, bool IsFloor, bool InSingle = false)
{
    public static Target AtLeast(double bound) => new(bound, IsFloor: true);

    public static Target AtMost(double bound) => new(bound, IsFloor: false);

    public bool IsMetBy(double value) => IsFloor ? value >= Bound : value <= Bound;

    public override string ToString() => $"{(IsFloor ? "≥" : "≤")} {(Bound is > 0 and < 1e-3 ? $"{Bound:0.#e0}" : $"{Bound}")}{(InSingle ? " in `float`" : "")}";
}
