using System.Runtime.InteropServices;
using HpSparse.Tests.Support;
using static HpSparse.Tests.Filters.EchoLine;

namespace HpSparse.Tests.Filters;

public class FilterContractTests
{
    private const int Length = 83;

    private readonly EchoLine _line = new(1, Length, taps: 6);
    private readonly double[] _input;
    private readonly double[] _desired;

    /// <summary>A stream that takes every branch: near silence, a surge, a NaN, a pause and a new path.</summary>
    public FilterContractTests()
    {
        _input = [.. _line.White(500, 1e-4), .. _line.White(3000), .. new double[300], .. _line.White(8000)];
        _desired = [.. new EchoLine(2, Length).Echo(_input)[..5000], .. _line.Echo(_input)[5000..]];
        _input[2000] = double.NaN;
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void Any_chunking_gives_the_same_bits_even_if_the_weights_are_read_in_between(FilterKind kind)
    {
        foreach ((double? mu, double? kappa, double? alpha) in
            ((double?, double?, double?)[])[(null, null, null), (null, 1e-8, null), (2e-3, 1e-6, 10)])
        {
            AdaptiveFilter<float> whole = kind.Create<float>(Length, mu, kappa, alpha);
            AdaptiveFilter<float> chunked = kind.Create<float>(Length, mu, kappa, alpha);
            float[] expected = whole.Run(_input, _desired);
            var random = new Random(3);
            var errors = new List<float>();
            while (errors.Count < _input.Length)
            {
                Range chunk = errors.Count..Math.Min(errors.Count + random.Next(20), _input.Length - 1);
                errors.AddRange(chunked.Run(_input[chunk], _desired[chunk]));
                Assert.Equal(Length, chunked.Weights.Length);
                errors.Add(chunked.Process((float)_input[errors.Count], (float)_desired[errors.Count]));
            }

            Assert.Equal(Bits(expected), Bits([.. errors]));
            Assert.Equal(Bits(whole.Weights), Bits(chunked.Weights));
        }
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void A_reset_filter_gives_the_bits_of_a_new_one(FilterKind kind)
    {
        AdaptiveFilter<float> filter = kind.Create<float>(Length);
        float[] expected = filter.Run(_input, _desired);
        filter.Process(float.NaN, 1);
        filter.IsFrozen = true;
        filter.Reset();
        Assert.Equal(0, filter.SkippedSamples);
        Assert.Equal(Bits(expected), Bits(filter.Run(_input, _desired)));
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void Nothing_is_allocated(FilterKind kind)
    {
        foreach (double? kappa in (double?[])[null, 1e-8])
        {
            AdaptiveFilter<float> filter = kind.Create<float>(Length, kappa: kappa);
            float[] input = _input.To<float>(), desired = _desired.To<float>(), errors = new float[input.Length];
            Expect.NoAllocation(() =>
            {
                filter.Process(input, desired, errors);
                filter.ProcessRow(input.AsSpan(600, Length), 1);
                filter.Load(filter.Weights);
                filter.Reset();
            });
        }
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void A_frozen_filter_convolves_with_the_weights_it_was_given(FilterKind kind)
    {
        AdaptiveFilter<double> filter = kind.Create<double>(Length, kappa: 1e-3, alpha: 1);
        filter.Load(_line.Path);
        filter.IsFrozen = true;
        double[] input = _line.White(500);
        Expect.Close<double>(_line.Echo(input, noise: 0, gain: -1), filter.Run(input, new double[500]), 1e-14);
        Assert.Equal(_line.Path, filter.Weights.ToArray());

        filter.IsFrozen = false;
        filter.Run(input, input);
        Assert.NotEqual(_line.Path, filter.Weights.ToArray());
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void Loaded_weights_are_kept_if_right_and_replaced_if_wrong(FilterKind kind)
    {
        // The line is nearly silent at first, as when a call begins.
        double[] input = [.. _line.White(5000, 1e-4), .. _line.White(10_000)], desired = _line.Echo(input);
        AdaptiveFilter<double> right = kind.Create<double>(Length), wrong = kind.Create<double>(Length);
        right.Load(_line.Path);
        right.Run(input[..5300], desired[..5300]);
        _line.ExpectLearned(right, -35);

        wrong.Load(_line.White(Length, 100));
        wrong.Run(input, desired);
        _line.ExpectLearned(wrong, -40);
    }

    [Fact]
    public void Every_kind_serves_through_the_one_interface()
    {
        double[] input = _line.White(8000), desired = Scaled(input, 0.5), errors = new double[8000];
        foreach (IAdaptiveFilter<double> filter in
            (IAdaptiveFilter<double>[])[new AutoFilter<double>(8), new NlmsFilter<double>(8), new ComplexFilter<double>(8)])
        {
            filter.Process([double.NaN, 0], [0, 0]);
            filter.Process(input, desired);
            double[] saved = filter.Weights.ToArray();
            Assert.Equal((8, 1), (filter.Length, filter.SkippedSamples));

            filter.Reset();
            filter.Load(saved);
            filter.IsFrozen = true;
            filter.Process(input, desired, errors);

            Assert.Equal(0.5, saved[0], tolerance: 1e-6);
            Assert.InRange(Decibels(errors, desired), double.NegativeInfinity, -100);
        }
    }

    [Fact]
    public void Errors_may_overwrite_either_signal_or_be_discarded()
    {
        var filter = new NlmsFilter<double>(Length);
        double[] expected = filter.Run(_input, _desired), weights = filter.Weights.ToArray();
        foreach (bool overInput in (bool[])[true, false])
        {
            double[] input = [.. _input], desired = [.. _desired];
            filter.Reset();
            filter.Process(input, desired, overInput ? input : desired);
            Assert.Equal(expected, overInput ? input : desired);
        }

        filter.Reset();
        filter.Process(_input, _desired);
        Assert.Equal(weights, filter.Weights.ToArray());
    }

    [Fact]
    public void Misuse_names_the_argument_and_changes_nothing()
    {
        var filter = new NlmsFilter<float>(3);
        filter.Load([1, 2, 3]);
        float[] buffer = new float[5];
        Assert.Throws<ArgumentException>("desired", () => filter.Process(buffer, new float[4]));
        Assert.Throws<ArgumentException>("error", () => filter.Process(buffer, buffer, new float[4]));
        Assert.Throws<ArgumentException>("error", () => filter.Process(buffer.AsSpan(0, 4), new float[4], buffer.AsSpan(1)));
        Assert.Throws<ArgumentException>("error", () => filter.Process(new float[4], buffer.AsSpan(0, 4), buffer.AsSpan(1)));
        Assert.Throws<ArgumentException>("row", () => filter.ProcessRow(buffer, 1));
        Assert.Throws<ArgumentException>("weights", () => filter.Load(buffer));
        Assert.Contains(
            "weights[1] is NaN", Assert.Throws<ArgumentException>(() => filter.Load([0, float.NaN, 0])).Message, StringComparison.Ordinal);
        Assert.Equal([1, 2, 3], filter.Weights.ToArray());
    }

    [Fact]
    public void Bad_settings_are_named()
    {
        Assert.Throws<NotSupportedException>(() => new LmsFilter<Half>(4));
        Assert.Throws<ArgumentOutOfRangeException>("length", () => new LmsFilter<float>(0));
        Assert.Throws<ArgumentOutOfRangeException>("length", () => new LmsFilter<float>(int.MaxValue));
        Assert.Throws<ArgumentOutOfRangeException>("options.Mu", () => new LmsFilter<float>(4, new() { Mu = 0 }));
        Assert.Throws<ArgumentOutOfRangeException>("options.Alpha", () => new LmsFilter<float>(4, new() { Alpha = double.NaN }));
        Assert.Throws<ArgumentOutOfRangeException>("options.Alpha", () => new LmsFilter<float>(4, new() { Alpha = 1e40 }));
        Assert.Throws<ArgumentOutOfRangeException>("options.Kappa", () => new LmsFilter<float>(4, new() { Kappa = -1 }));
        Assert.Throws<ArgumentOutOfRangeException>("options.Beta", () => new NlmsFilter<float>(4, new() { Beta = -1 }));
        Assert.Throws<ArgumentOutOfRangeException>("options.Window", () => new EfwLmsFilter<float>(4, new() { Window = 0 }));
        Assert.Throws<ArgumentOutOfRangeException>("options.Window", () => new EfwLmsFilter<float>(4, new() { Window = int.MaxValue }));
        Assert.Throws<ArgumentOutOfRangeException>("options.Forgetting", () => new EfwLmsFilter<float>(4, new() { Forgetting = 1.1 }));
        Assert.Throws<ArgumentOutOfRangeException>(() => new LmsFilter<float>(4, new() { Attractor = (Attractor)9 }));
    }

    private static int[] Bits(ReadOnlySpan<float> values) => MemoryMarshal.Cast<float, int>(values).ToArray();
}
