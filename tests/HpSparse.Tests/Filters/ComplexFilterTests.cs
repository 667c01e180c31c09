using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Filters;

public sealed class ComplexFilterTestsInSingle : ComplexFilterTests<float>;

public sealed class ComplexFilterTestsInDouble : ComplexFilterTests<double>;

/// <summary>The filters on I/Q samples.</summary>
public abstract class ComplexFilterTests<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Taps = 37;

    private static readonly Complex[] Channel = Complexes.Signal(Taps, 4);
    private static readonly Complex[] Input = Complexes.Draw(3000);
    private static readonly Complex[] Desired =
        [.. Complexes.Draw(3000, 2).Select(
            (noise, n) => Channel.Take(n + 1).Select((h, k) => h * Input[n - k]).Aggregate(0.01 * noise, Complex.Add))];

    [Theory]
    [InlineData(0.005, null)]
    [InlineData(0.5, 0.1)]
    public void Without_attraction_it_is_the_textbook_filter(double mu, double? beta)
    {
        AdaptiveFilterOptions options =
            beta is null ? new LmsFilterOptions { Mu = mu, Kappa = 0 } : new NlmsFilterOptions { Mu = mu, Beta = beta, Kappa = 0 };
        var filter = new ComplexFilter<T>(Taps, options);
        var weights = new Complex[Taps];

        Expect.Close<T>(ReferenceComplex.Filter(weights, Input, Desired, mu, beta).Pairs(), Run(filter), 200 * Numbers.Epsilon<T>());
        Expect.Close(weights.Pairs(), filter.Weights, 200 * Numbers.Epsilon<T>());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void The_defaults_find_a_channel_however_the_stream_is_cut(int method)
    {
        AdaptiveFilterOptions[] options = [new NlmsFilterOptions(), new LmsFilterOptions(), new EfwLmsFilterOptions()];
        var filter = new ComplexFilter<T>(Taps, options[method]);
        T[] whole = Run(filter);
        filter.Reset();

        Assert.Equal(whole, Run(filter, block: 14));
        Expect.Close(Channel.Pairs(), filter.Weights, 0.004);
        Expect.NoAllocation(() => filter.Process(whole, whole));
    }

    [Fact]
    public void The_attraction_shortens_a_weight_and_keeps_its_phase()
    {
        var filter = new ComplexFilter<double>(1, new LmsFilterOptions { Mu = 1e-30, Alpha = 1, Kappa = 1e-3 });
        filter.Load([0.3, -0.4]);

        Assert.Equal(0.7, filter.Process(1, 1).Real, 1e-12);
        Expect.Close<double>([0.3 - 3e-4, -0.4 + 4e-4], filter.Weights, 1e-6);
    }

    [Fact]
    public void Bad_samples_and_freezing_leave_the_weights_alone()
    {
        var filter = new ComplexFilter<T>(Taps);
        Run(filter);
        T[] before = filter.Weights.ToArray(), errors = new T[6];

        filter.Process([T.One, T.One, T.NaN, T.One, T.One, T.One], [T.One, T.PositiveInfinity, T.One, T.One, T.One, T.One], errors);
        filter.IsFrozen = true;
        Run(filter);

        Assert.Equal(before, filter.Weights.ToArray());
        Assert.Equal(2, filter.SkippedSamples);
        Assert.All(errors, error => Assert.True(T.IsFinite(error)));
        Assert.Contains("even", Assert.ThrowsAny<ArgumentException>(() => filter.Process([T.One], [T.One])).Message);
        Expect.Refusal("length is 0", () => new ComplexFilter<T>(0));
        Expect.Refusal("is 1.5", () => new ComplexFilter<T>(4, new EfwLmsFilterOptions { Forgetting = 1.5 }));
    }

    private static T[] Run(ComplexFilter<T> filter, int block = int.MaxValue) =>
    [
        .. Input.Pairs().To<T>().Chunk(block).Zip(Desired.Pairs().To<T>().Chunk(block)).SelectMany(pair =>
        {
            filter.Process(pair.First, pair.Second, pair.Second);
            return pair.Second;
        }),
    ];
}
