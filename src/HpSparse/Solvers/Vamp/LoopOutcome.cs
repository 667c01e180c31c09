using HpSparse.Solvers.Engine;
using HpSparse.Solvers.Selection;

namespace HpSparse.Solvers.Vamp;

/// <summary>How far the loop's answer can be relied on, judged by the matrix and by how the loop went.</summary>
/// <param name="plan">What is known of A.</param>
/// <param name="loop">The loop, as it ended.</param>
/// <param name="ending">Its answer.</param>
/// <param name="hasRun">Whether it took a step.</param>
/// <param name="exactFit">The exact fit that its support gave, if any.</param>
internal readonly struct LoopOutcome<T>(AutoPlan<T> plan, Vamp<T> loop, Ending ending, bool hasRun, Ruling? exactFit)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// The loop rests on averages over many rows. Up to this rank it may take a clean signal for noise, and a search costs little.
    /// </summary>
    public const int SmallRank = 48;

    /// <summary>
    /// Relative uncertainties: up to the first the noise may be a few missed entries, and from the second on it may be many.
    /// </summary>
    private const double NearlyClean = 1e-4, Uncertain = 1e-3;

    /// <summary>A clean signal that the loop just fails on leaves it with at least this share of the measurements used up.</summary>
    private const double NearLimit = 0.55;

    /// <summary>A ruling must be stronger than this to replace the loop's answer.</summary>
    public Strength Strength { get; } = exactFit is not null ? Strength.Clear
        : hasRun && ending.Status == SolveStatus.Converged && !loop.HasOvershot && plan.TrustsMean ? Strength.Marginal
        : Strength.None;

    /// <summary>Whether the estimate has used up more than half of the measurements.</summary>
    public bool IsCrowded => 2 * loop.Freedom > plan.Spectrum.Rank;

    /// <param name="mayBeClean">False if the caller has said that there is noise.</param>
    public Doubt Assess(bool mayBeClean)
    {
        if (!hasRun)
        {
            return Doubt.Sparsity;
        }

        if (exactFit is { } fit)
        {
            return fit.IsFinal ? Doubt.None : Doubt.NearlyExact | Doubt.Support | Doubt.Noise;
        }

        Doubt doubt = IsReliable() ? Doubt.None : Doubt.Support | Doubt.Sparsity;
        doubt |= plan.IsUnbalanced ? Doubt.Balance | Doubt.Support : Doubt.None;
        if (mayBeClean && !IsCrowded && (loop.RelativeUncertainty < NearlyClean || doubt != Doubt.None || plan.Spectrum.Rank <= SmallRank))
        {
            doubt |= Doubt.NearlyExact;
        }

        // Coefficients in bands come from real signals, which are crowded by nature.
        bool looksNearLimit = loop.Freedom > NearLimit * plan.Spectrum.Rank && loop.RelativeUncertainty > 3 * Uncertain
            && !plan.Layout.HasBands;
        bool mayHaveMissedExactFit = looksNearLimit || Strength == Strength.None || plan.Spectrum.IsSteep;

        // With independent columns an exact fit is the least-squares one, and needs no hunting.
        if (mayBeClean && !plan.Spectrum.IsComplete)
        {
            doubt |= mayHaveMissedExactFit ? Doubt.NearLimit : Doubt.None;
            doubt |= (doubt & Doubt.Support) != 0 ? Doubt.Noise : Doubt.None;
        }

        return doubt;
    }

    private bool IsReliable()
    {
        bool isTooSmallToTell = plan.Spectrum.Rank <= SmallRank && !(loop.RelativeUncertainty < Uncertain);
        bool isRealSignal = plan.Layout.HasBands && IsCrowded && !plan.Spectrum.IsComplete;
        return Strength != Strength.None && (plan.SuitsLoop || isRealSignal) && !isTooSmallToTell;
    }
}
