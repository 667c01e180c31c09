namespace HpSparse.Benchmarks.Report;

/// <summary>One figure of the report, in one precision.</summary>
/// <param name="Work">What was run.</param>
/// <param name="Measure">What the figure says about it.</param>
/// <param name="Value">The figure, or null if its peer is absent.</param>
/// <param name="Text">The figure with its unit and the times behind it.</param>
/// <param name="Target">What it should reach, if anything.</param>
internal sealed record Finding(string Work, string Measure, double? Value, string Text, Target? Target = null)
{
    /// <summary>Whether <see cref="Value"/> says how many times as fast HpSparse is.</summary>
    public bool IsSpeedUp { get; init; }

    /// <summary>Whether it was measured in float.</summary>
    public bool IsSingle { get; init; }

    /// <summary>The peer's version, where only the section that ran it can know.</summary>
    public string? Peer { get; init; }
}
