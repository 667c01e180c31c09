namespace HpSparse;

/// <summary>The settings of an <see cref="NlmsFilter{T}"/>.</summary>
public sealed record NlmsFilterOptions : AdaptiveFilterOptions
{
    /// <summary>β, at least 0: added to the input's energy xᵀx, it keeps the step small while the input is quiet.</summary>
    public double? Beta { get; init; }
}
