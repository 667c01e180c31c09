namespace HpSparse;

/// <summary>The settings of an <see cref="LmsFilter{T}"/>.</summary>
public sealed record LmsFilterOptions : AdaptiveFilterOptions;
