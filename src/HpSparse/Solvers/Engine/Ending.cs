namespace HpSparse.Solvers.Engine;

/// <summary>What a method reports of a finished problem.</summary>
/// <param name="Status">How it ended.</param>
/// <param name="Support">How many entries stand out from the noise, if the method judges that.</param>
/// <param name="Freedom">How many measurements the fit has used up, if not one for each entry of the support.</param>
/// <param name="Error">The estimate of ‖ŝ − s‖/‖s‖, if the method has one.</param>
internal readonly record struct Ending(SolveStatus Status, int? Support = null, double? Freedom = null, double? Error = null)
{
    /// <summary>For y = 0, which no method sees. Zero fits it, and nothing else is as sparse.</summary>
    public static Ending NothingToExplain => new(SolveStatus.Exact, Support: 0, Error: 0);

    /// <summary>σ², if the method knows it better than the residual shows it.</summary>
    public double? Noise { get; init; }

    /// <summary>Whether the method has written each entry's variance and probability, as far as the caller wants them.</summary>
    public bool HasMoments { get; init; }

    /// <summary>Whether the time limit or the cancellation token ended the solve.</summary>
    public bool IsCutShort => Status is SolveStatus.TimeLimit or SolveStatus.Cancelled;

    /// <summary>A posterior mean is orthogonal to its error, so the signal's energy is the sum of theirs.</summary>
    /// <param name="variance">The expected ‖ŝ − s‖².</param>
    /// <param name="energy">‖ŝ‖².</param>
    public static double RelativeError(double variance, double energy) =>
        energy > 0 && double.IsFinite(variance + energy) ? Math.Sqrt(variance / (energy + variance)) : 1;

    /// <summary>A search or a proof that was cut short has not shown what it would have.</summary>
    public Ending Within(in Limits limits) =>
        Status != SolveStatus.Exact && limits.Reached is { } reached ? this with { Status = reached } : this;

    /// <summary>For an estimate that is no longer the one that was judged.</summary>
    public Ending WithoutClaims() =>
        this with { Status = Status == SolveStatus.Exact ? SolveStatus.Converged : Status, Error = null, HasMoments = false };
}
