namespace HpSparse;

/// <summary>What the paper's methods share: the term κ·g(s) and the stop rule.</summary>
public abstract record AttractionOptions : SolverOptions
{
    private protected AttractionOptions()
    {
    }

    /// <summary>The function g.</summary>
    public Attractor Attractor { get; init; }

    /// <summary>α, above 0: entries within about 1/α of zero are attracted. By default it follows the signal's scale.</summary>
    public double? Alpha { get; init; }

    /// <summary>
    /// κ, at least 0: the attraction's strength, held constant. By default it starts from the signal's scale and shrinks.
    /// </summary>
    public double? Kappa { get; init; }

    /// <summary>
    /// ε, at least 0, in the units of s: stop when the estimate moves by less than this. With 0, only the limits stop a solve.
    /// Under a constant κ small entries hop across zero by up to κα for ever, and a smaller ε is never reached.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// Whether to finish with least squares on the support that was found. That gives true zeros, removes the attraction's
    /// bias and can end as <see cref="SolveStatus.Exact"/>. The solver then keeps one more copy of A.
    /// </summary>
    public bool Refit { get; init; }

    internal override void Validate()
    {
        base.Validate();
        Guard.Positive(Alpha);
        Guard.NotNegative(Kappa);
        Guard.NotNegative(Tolerance);
    }
}
