namespace HpSparse;

/// <summary>
/// Options of <see cref="OmpSolver{T}"/>. Told neither K nor σ, it stops
/// by an information criterion; told both, by the first that is met.
/// </summary>
public sealed record OmpOptions : SolverOptions
{
    /// <summary>K, from 1 to the rank of A: stop at this many columns.</summary>
    public int? Sparsity { get; init; }

    /// <summary>σ, at least 0, in the units of y: stop when ‖y − As‖² is at most Mσ².</summary>
    public double? Noise { get; init; }

    /// <summary>
    /// The most memory to spend on AᵀA, which makes each step several times faster. It needs 4N² bytes; the default is 64 MiB.
    /// </summary>
    public long GramBudgetBytes { get; init; } = 64 << 20;

    /// <summary>
    /// Whether y = As + c, for one unknown constant c. It costs one measurement; see <see cref="SolveResult.Intercept"/>.
    /// </summary>
    public bool Intercept { get; init; }

    internal override void Validate()
    {
        base.Validate();
        Guard.Positive(Sparsity);
        Guard.NotNegative(Noise);
        Guard.NotNegative(GramBudgetBytes);
    }
}
