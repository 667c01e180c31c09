namespace HpSparse.Solvers.LeastSquares;

/// <summary>When a fit leaves nothing but rounding, and not by chance. Whether it is the only such fit is for a certificate.</summary>
/// <param name="Rank">The rank of A, as far as it is clear of rounding.</param>
/// <param name="Columns">N.</param>
/// <param name="Floor">The misfit that counts as none.</param>
internal readonly record struct Exactness(int Rank, int Columns, double Floor)
{
    /// <summary>Any y can be fitted with as many columns as the rank, so a fit proves something only on clearly fewer.</summary>
    private const double MostOfRank = 0.85;

    /// <summary>Rounding's correlation with a column stays under six standard deviations.</summary>
    private const double RoundingScore = 36;

    /// <summary>The least useful column must explain this many times what luck would.</summary>
    private const double LuckMargin = 20;

    /// <summary>The most wrong supports that may be expected to fit as well.</summary>
    private const double Chance = 1e-4;

    /// <summary>The floor lies about this far above the misfit that rounding really leaves. A smaller misfit is itself chance.</summary>
    private const double Headroom = 512;

    public int MaxSupport => MaxSupportAt(Rank);

    /// <summary>A column whose loss would raise the misfit by less than this only fits rounding.</summary>
    public double Idle => Math.Min(1, RoundingScore / Math.Max(1, Rank)) * Floor;

    public static int MaxSupportAt(int rank) => (int)(MostOfRank * rank);

    /// <summary>The share of pure noise that the best of N columns explains: about 2·ln N parts in (rank − k).</summary>
    public double Luck(int support) => 2 * Math.Log(Columns) / (Rank - support);

    public bool Holds(in Fit fit) => fit.Support <= MaxSupport && fit.Misfit <= Floor && IsBeyondLuck(fit) && IsBeyondChance(fit);

    /// <summary>Greedy choice shrinks any residual at each step, which can reach float's rounding with no column of the signal.</summary>
    private bool IsBeyondLuck(in Fit fit) => fit.WeakestLoss >= LuckMargin * Luck(fit.Support) * fit.Misfit;

    /// <summary>
    /// A wrong support leaves a relative residual of δ with a chance of about δ to the power rank − k, and there are C(N, k)
    /// of them. With only a row or two to spare, one of them fits to float's rounding.
    /// </summary>
    private bool IsBeyondChance(in Fit fit)
    {
        double residual = Math.Sqrt(Math.Max(fit.Misfit, Floor / Headroom));
        double logChoices = DescriptionLength.LogSupports(Columns, Math.Max(1, fit.Support));
        return logChoices + ((Rank - fit.Support) * Math.Log(residual)) < Math.Log(Chance);
    }
}
