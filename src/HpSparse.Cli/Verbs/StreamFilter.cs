using HpSparse.Formats;

namespace HpSparse.Cli.Verbs;

internal enum FilterMethod
{
    Auto,
    Nlms,
    Lms,
    Efwlms,
}

/// <summary>Any of the library's filters, as <c>hpsparse identify</c> uses it.</summary>
/// <param name="Process">Takes blocks of input and desired samples, and gives their errors.</param>
/// <param name="Weights">Copies the weights.</param>
internal sealed record StreamFilter(Action<ReadOnlySpan<double>, ReadOnlySpan<double>, Span<double>> Process, Func<DenseArray> Weights)
{
    private const int ArraysOfTaps = 14;

    public static StreamFilter Create(FilterMethod method, int taps, int parts, bool limitsOutput)
    {
        Limits.CheckMemory((double)ArraysOfTaps * taps * parts * parts * sizeof(double), $"a filter of {taps} taps");
        return (method, parts) switch
        {
            (FilterMethod.Auto, _) => Of(new AutoFilter<double>(taps) { LimitsOutput = limitsOutput }),
            (FilterMethod.Lms, 1) => Of(new LmsFilter<double>(taps)),
            (FilterMethod.Efwlms, 1) => Of(new EfwLmsFilter<double>(taps)),
            (_, 1) => Of(new NlmsFilter<double>(taps)),
            (FilterMethod.Lms, _) => Of(new ComplexFilter<double>(taps, new LmsFilterOptions())),
            (FilterMethod.Efwlms, _) => Of(new ComplexFilter<double>(taps, new EfwLmsFilterOptions())),
            _ => Of(new ComplexFilter<double>(taps)),
        };
    }

    private static StreamFilter Of(AutoFilter<double> filter) => new(filter.Process, () => DenseArray.Flat(filter.Weights.ToArray()));

    private static StreamFilter Of(AdaptiveFilter<double> filter) => new(filter.Process, () => DenseArray.Flat(filter.Weights.ToArray()));

    private static StreamFilter Of(ComplexFilter<double> filter) => new(filter.Process, () => DenseArray.Flat(filter.Weights.ToArray(), 2));
}
