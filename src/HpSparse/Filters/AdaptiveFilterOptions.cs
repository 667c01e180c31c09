namespace HpSparse;

/// <summary>
/// The settings that all the streaming filters share. A value that is set is taken literally, as in the paper's
/// recursion. One left unset follows the data as it streams.
/// </summary>
public abstract record AdaptiveFilterOptions
{
    private protected AdaptiveFilterOptions()
    {
    }

    /// <summary>α, above 0: the attraction acts on weights smaller than about 1/α.</summary>
    public double? Alpha { get; init; }

    /// <summary>κ, at least 0: the strength of the attraction. 0 turns it off, which gives the plain filter.</summary>
    public double? Kappa { get; init; }

    /// <summary>μ, above 0: the step size. One that is too large ends in <see cref="AdaptiveFilter{T}.HasDiverged"/>.</summary>
    public double? Mu { get; init; }

    /// <summary>The function g that draws small weights to zero.</summary>
    public Attractor Attractor { get; init; }

    /// <summary>Whether the weights are real and imaginary parts in turn.</summary>
    internal bool IsComplex { get; init; }
}
