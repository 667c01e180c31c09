using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Survey;

/// <summary>A filter that is told only its length, in <see cref="float"/>.</summary>
internal sealed record Contender(string Name, Func<int, float[], float[], float[], float[]> Process)
{
    public static Contender Auto { get; } = new("`AutoFilter`", (taps, input, desired, errors) =>
    {
        var filter = new AutoFilter<float>(taps);
        filter.Process(input, desired, errors);
        return [.. filter.Weights];
    });

    public static Contender Nlms { get; } = Of("`NlmsFilter`", taps => new NlmsFilter<float>(taps));

    public static Contender Of(string name, Func<int, AdaptiveFilter<float>> create) => new(name, (taps, input, desired, errors) =>
    {
        AdaptiveFilter<float> filter = create(taps);
        filter.Process(input, desired, errors);
        return [.. filter.Weights];
    });

    public (double[] Errors, double[] Weights) Run(int taps, double[] input, double[] desired)
    {
        float[] errors = new float[input.Length];
        float[] weights = Process(taps, Array.ConvertAll(input, x => (float)x), Array.ConvertAll(desired, d => (float)d), errors);
        return (Workload.Widen<float>(errors), Workload.Widen<float>(weights));
    }
}
