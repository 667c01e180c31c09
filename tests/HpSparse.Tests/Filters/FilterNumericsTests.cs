using HpSparse.Filters;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Filters;

public class FilterNumericsTests
{
    private const int Length = 48;

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void An_invalid_sample_is_counted_and_the_weights_rest_until_it_has_left(FilterKind kind)
    {
        int window = kind == FilterKind.EfwLms ? 4 : 1;
        foreach (double bad in (double[])[double.NaN, double.PositiveInfinity, double.NegativeInfinity, 3e38])
        {
            foreach (bool isInput in (bool[])[true, false])
            {
                var line = new EchoLine(1, Length, taps: 4);
                double[] input = line.White(4000), desired = line.Echo(input);
                (isInput ? input : desired)[3000] = bad;
                int end = 3000 + window + (isInput ? Length - 1 : 0);

                AdaptiveFilter<float> filter = kind.Create<float>(Length);
                filter.Run(input[..3000], desired[..3000]);
                float[] kept = filter.Weights.ToArray();
                float[] errors = filter.Run(input[3000..end], desired[3000..end]);
                Assert.Equal(kept, filter.Weights.ToArray());
                Assert.Equal(isInput, errors[0] != 0);

                filter.Process((float)input[end], (float)desired[end]);
                Assert.NotEqual(kept, filter.Weights.ToArray());
                filter.Run(input[(end + 1)..], desired[(end + 1)..]);
                line.ExpectLearned(filter, -40);
                Assert.Equal(1, filter.SkippedSamples);
            }
        }
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void An_invalid_row_is_counted_and_changes_nothing(FilterKind kind)
    {
        AdaptiveFilter<double> filter = kind.Create<double>(3);
        filter.Load([1, 2, 3]);
        foreach (double bad in (double[])[double.NaN, double.NegativeInfinity, 1e200])
        {
            Assert.Equal(7, filter.ProcessRow([1, bad, 1], 7));
        }

        Assert.Equal(3, filter.SkippedSamples);
        Assert.Equal([1, 2, 3], filter.Weights.ToArray());
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void A_huge_click_in_the_desired_signal_keeps_the_weights(FilterKind kind)
    {
        var line = new EchoLine(2, Length, taps: 4);
        double[] input = line.White(3100), desired = line.Echo(input);
        desired[3000] = 1e12;
        AdaptiveFilter<float> filter = kind.Create<float>(Length);
        filter.Run(input, desired);
        line.ExpectLearned(filter, -40);
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void Decaying_weights_never_become_subnormal(FilterKind kind)
    {
        foreach (double? mu in (double?[])[null, kind == FilterKind.Nlms ? 0.5 : 0.01])
        {
            CountSubnormals(kind.Create<float>(16, mu), 1e-12);
            CountSubnormals(kind.Create<float>(16, mu, kappa: 0), 1e-12);
            CountSubnormals(kind.Create<double>(16, mu, kappa: 0), 1e-100);
        }
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void Signals_that_fade_through_the_subnormals_leave_the_weights_intact(FilterKind kind)
    {
        var line = new EchoLine(3, Length, taps: 4);
        double[] input = [.. line.White(3000), .. line.White(12_000).Select((value, n) => value * Math.Exp(-0.01 * n))];
        AdaptiveFilter<float> filter = kind.Create<float>(Length);
        filter.Run(input, line.Echo(input, noise: 0));
        filter.Run(new double[20_000], line.White(20_000));
        line.ExpectLearned(filter, -60);
        Assert.DoesNotContain(filter.Weights.ToArray(), float.IsSubnormal);
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void A_step_size_that_diverges_is_reported_and_stops_the_filter(FilterKind kind)
    {
        foreach (double mu in (double[])[kind == FilterKind.Nlms ? 2.3 : 0.06, 1e30, double.MaxValue])
        {
            ExpectDivergence(kind.Create<float>(Length, mu));
            ExpectDivergence(kind.Create<double>(Length, mu, kappa: 0));
        }
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void A_long_run_in_float_ends_as_well_as_a_short_one(FilterKind kind)
    {
        var line = new EchoLine(4, Length, taps: 4);
        double[] input = line.White(20_000), desired = line.Echo(input);
        AdaptiveFilter<float> filter = kind.Create<float>(Length);
        for (int pass = 0; pass < 30; pass++)
        {
            double level = pass % 2 == 0 ? 3e4 : 1e-3;
            filter.Run(EchoLine.Scaled(input, level), EchoLine.Scaled(desired, level));
        }

        line.ExpectLearned(filter, -40);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    public void The_sliding_energy_keeps_no_trace_of_a_loud_passage(int length)
    {
        var random = new Random(5);
        double[] samples = [.. random.Gaussians(1000, 1e12), .. random.Gaussians(100, 1e-12), .. new double[100]];
        var energy = new SlidingEnergy(length);
        for (int n = 0; n < samples.Length; n++)
        {
            double expected = samples[Math.Max(n + 1 - length, 0)..(n + 1)].Sum(value => value * value);
            Expect.Close(expected, energy.Push(samples[n]), 1e-14 * expected);
        }
    }

    /// <summary>The echo stops while the input goes on, so the weights shrink geometrically.</summary>
    private static void CountSubnormals<T>(AdaptiveFilter<T> filter, double finalSize)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var line = new EchoLine(6, filter.Length, taps: 4);
        double[] input = line.White(1000);
        filter.Run(input, line.Echo(input));
        int subnormals = 0;
        foreach (T sample in line.White(60_000).To<T>())
        {
            subnormals += T.IsSubnormal(filter.Process(sample, T.Zero)) ? 1 : 0;
            foreach (T weight in filter.Weights)
            {
                subnormals += T.IsSubnormal(weight) ? 1 : 0;
            }
        }

        Assert.Equal(0, subnormals);
        Expect.Close(new double[filter.Length], filter.Weights, finalSize);
    }

    private static void ExpectDivergence<T>(AdaptiveFilter<T> filter)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var line = new EchoLine(7, Length, taps: 4);
        double[] input = line.White(4000), desired = line.Echo(input);
        T[] errors = filter.Run(input, desired);
        Assert.True(filter.HasDiverged);
        Assert.Equal(new T[Length], filter.Weights.ToArray());
        Assert.Equal(desired[^100..].To<T>(), errors[^100..]);

        filter.Reset();
        Assert.False(filter.HasDiverged);
    }
}
