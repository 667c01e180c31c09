namespace HpSparse.Solvers.Selection;

/// <summary>Reasons to look beyond a loop's answer. Each calls on the proposers that can settle it.</summary>
[Flags]
internal enum Doubt
{
    None = 0,

    /// <summary>What the loop took for noise is so little that its support, with a few more columns, may fit exactly.</summary>
    NearlyExact = 1,

    /// <summary>The signal may be free of noise and near the recovery limit, where a loop takes part of it for noise.</summary>
    NearLimit = 2,

    /// <summary>The loop's assumptions do not hold, so the support itself may be wrong.</summary>
    Support = 4,

    /// <summary>The signal may not be sparse.</summary>
    Sparsity = 8,

    /// <summary>There may be no noise, so a path is worth following to its end, where it may fit exactly.</summary>
    Noise = 16,

    /// <summary>A sees some coefficients of a basis far better than others, which misleads the loop and every cost.</summary>
    Balance = 32,
}
