using HpSparse.Formats;

namespace HpSparse.Cli.Verbs;

internal enum FilterMethod
{
    Auto,
    Nlms,
    Lms,
    Efwlms,
}

/// <summary>Chooses among the library's filters for <c>hpsparse identify</c>.</summary>
internal static class StreamFilter
{
    private const int ArraysOfTaps = 17;

    public static IAdaptiveFilter<double> Create(FilterMethod method, int taps, int parts, bool limitsOutput)
    {
        Limits.CheckMemory((double)ArraysOfTaps * taps * parts * parts * sizeof(double), $"a filter of {taps} taps");
        return (method, parts) switch
        {
            (FilterMethod.Auto, _) => new AutoFilter<double>(taps) { LimitsOutput = limitsOutput },
            (FilterMethod.Lms, 1) => new LmsFilter<double>(taps),
            (FilterMethod.Efwlms, 1) => new EfwLmsFilter<double>(taps),
            (_, 1) => new NlmsFilter<double>(taps),
            (FilterMethod.Lms, _) => new ComplexFilter<double>(taps, new LmsFilterOptions()),
            (FilterMethod.Efwlms, _) => new ComplexFilter<double>(taps, new EfwLmsFilterOptions()),
            _ => new ComplexFilter<double>(taps),
        };
    }
}
