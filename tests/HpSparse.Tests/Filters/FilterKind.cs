namespace HpSparse.Tests.Filters;

public enum FilterKind
{
    Lms,
    Nlms,
    EfwLms,
}

internal static class FilterKindExtensions
{
    public static AdaptiveFilter<T> Create<T>(
        this FilterKind kind, int length, double? mu = null, double? kappa = null, double? alpha = null)
        where T : unmanaged, IFloatingPointIeee754<T> => kind switch
        {
            FilterKind.Lms => new LmsFilter<T>(length, new() { Mu = mu, Kappa = kappa, Alpha = alpha }),
            FilterKind.Nlms => new NlmsFilter<T>(length, new() { Mu = mu, Kappa = kappa, Alpha = alpha }),
            _ => new EfwLmsFilter<T>(length, new() { Mu = mu, Kappa = kappa, Alpha = alpha }),
        };
}

/// <summary>Every kind of filter, as the cases of a theory.</summary>
internal sealed class EveryFilter : TheoryData<FilterKind>
{
    public EveryFilter() => AddRange(Enum.GetValues<FilterKind>());
}
