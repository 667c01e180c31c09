namespace HpSparse;

/// <summary>Options of <see cref="AutoSolver{T}"/>, which needs none.</summary>
public sealed record AutoOptions : SolverOptions
{
    /// <summary>
    /// σ, at least 0: the standard deviation of the noise in one measurement, in the units of y. By default it is learned.
    /// </summary>
    public double? Noise { get; init; }

    /// <summary>
    /// K, from 1 to the rank of A: the answer is then the least-squares fit on the best K columns that a search finds,
    /// or on fewer. By default it is learned.
    /// </summary>
    public int? Sparsity { get; init; }

    /// <summary>
    /// At least 0, in the units of s: stop when the estimate moves by less than this. By default the solver stops when the
    /// estimate moves by much less than its own uncertainty.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// Whether y = As + c, for one unknown constant c. It costs one measurement; see <see cref="SolveResult.Intercept"/>.
    /// </summary>
    public bool Intercept { get; init; }

    /// <summary>What else is known of the signal: its sign, its groups, or others that share its support. By default nothing.</summary>
    public SignalPrior? Prior { get; init; }

    internal override int Signals => Prior?.JointSignals ?? 1;

    internal override void Validate()
    {
        base.Validate();
        Guard.Range(Signals >= 1, Signals, "at least 1", nameof(SignalPrior.JointSignals));
        Guard.NotNegative(Noise);
        Guard.Positive(Sparsity);
        Guard.Range(Sparsity is null || Prior?.Form is null, Sparsity, "left out for a picture or a recording, which is not sparse");
        Guard.NotNegative(Tolerance);
    }
}
