namespace HpSparse;

/// <summary>Options of <see cref="ToneSolver{T}"/>. An iteration is one least-squares fit, and by default they have no limit.</summary>
public sealed record ToneOptions : SolverOptions
{
    /// <summary>
    /// Where the search starts, in cycles for each unit of the positions. By default 0 for a real signal, and minus
    /// <see cref="MaxFrequency"/> for a complex one. A tone is reported where it fits best, which may be outside the band.
    /// </summary>
    public double? MinFrequency { get; init; }

    /// <summary>
    /// Where the search ends. By default half the reciprocal of the positions' spacing: that of their grid, if they are whole numbers or
    /// evenly spaced with gaps, and otherwise the median.
    /// </summary>
    public double? MaxFrequency { get; init; }

    /// <summary>
    /// The most tones to report, from 1 to 1024; by default 32. If more than that stand out from the noise, the strongest are
    /// reported, and the status is <see cref="SolveStatus.IterationLimit"/>.
    /// </summary>
    public int MaxTones { get; init; } = 32;

    /// <summary>
    /// How many signals share their frequencies and their noise level, each with amplitudes of its own. One solve takes their samples
    /// one signal after another, and gives their tones likewise.
    /// </summary>
    public int Snapshots { get; init; } = 1;

    internal override void Validate()
    {
        base.Validate();
        Guard.Range(double.IsFinite(MinFrequency ?? 0), MinFrequency, "finite");
        Guard.Range(double.IsFinite(MaxFrequency ?? 0), MaxFrequency, "finite");
        Guard.Range(MaxTones is >= 1 and <= 1024, MaxTones, "from 1 to 1024");
        Guard.Range(Snapshots >= 1, Snapshots, "at least 1");
    }
}
