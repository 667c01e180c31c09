using HpSparse.Solvers.Engine;

namespace HpSparse.Solvers.Selection;

/// <summary>An answer as the referee judged it.</summary>
/// <param name="Ending">What to report of it.</param>
/// <param name="Cost">Its description length.</param>
/// <param name="Strength">Whether it should replace a posterior mean, which hedges where a fit must choose.</param>
internal readonly record struct Ruling(Ending Ending, double Cost, Strength Strength)
{
    /// <summary>Whether no proposer could better it.</summary>
    public bool IsFinal { get; init; }

    public static Ruling None => new(default, double.PositiveInfinity, Strength.None);
}

/// <summary>How far an answer stands out.</summary>
internal enum Strength
{
    /// <summary>There is no answer.</summary>
    None,

    /// <summary>It is the best that was found, but some of its entries are close calls.</summary>
    Marginal,

    /// <summary>Every entry stands far above the noise.</summary>
    Clear,

    /// <summary>It is sparse and leaves nothing but rounding.</summary>
    ExactFit,
}
