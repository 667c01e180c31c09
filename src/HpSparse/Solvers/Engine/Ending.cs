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

    /// <summary>For an estimate that is no longer the one that was judged.</summary>
    public Ending WithoutClaims() => this with { Status = Status == SolveStatus.Exact ? SolveStatus.Converged : Status, Error = null };
}
