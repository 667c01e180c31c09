namespace HpSparse;

/// <summary>The settings of an <see cref="EfwLmsFilter{T}"/>.</summary>
public sealed record EfwLmsFilterOptions : AdaptiveFilterOptions
{
    /// <summary>Q, at least 1: how many of the latest samples each step fits. The default is the paper's, 4.</summary>
    public int Window { get; init; } = 4;

    /// <summary>
    /// λ, above 0 and at most 1: each sample of the window counts λ times as much as the next. The default is the paper's, 0.8.
    /// </summary>
    public double Forgetting { get; init; } = 0.8;
}
