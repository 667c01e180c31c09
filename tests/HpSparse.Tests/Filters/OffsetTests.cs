using static HpSparse.Tests.Filters.EchoLine;

namespace HpSparse.Tests.Filters;

/// <summary>The echo canceller on signals whose mean is not zero.</summary>
public sealed class OffsetTests
{
    private readonly EchoLine _line = new(seed: 5);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, -1000)]
    [InlineData(0.2, 0)]
    [InlineData(30, 0)]
    [InlineData(-3, 20)]
    public void An_offset_on_either_side_changes_neither_the_weights_nor_the_pace(double input, double desired)
    {
        double[] x = _line.White(6000), heard = _line.Echo(x);
        AutoFilter<float> plain = new(256), raised = new(256);

        double[] expected = plain.Run(x, heard), output = raised.Run(Raised(x, input), Raised(heard, desired));

        Assert.InRange(_line.Misalignment(raised.Weights) - _line.Misalignment(plain.Weights), -3, 1.5);
        Assert.InRange(Decibels(Centred(output[3000..]), expected[3000..]), -0.3, 0.3);
    }

    [Theory]
    [InlineData(0, 5, 5)]
    [InlineData(0.02, 5, 5)]
    [InlineData(0.1, 0, 0)]
    [InlineData(0.1, 0.1, 0)]
    [InlineData(2, 50, 0)]
    public void The_level_passes_unless_the_input_has_one_that_could_be_its_cause(double input, double desired, double expected)
    {
        double[] x = _line.White(20_000);
        double[] output = new AutoFilter<double>(256).Run(Raised(x, input), Raised(_line.Echo(x), desired));
        Assert.All(output[10_000..].Chunk(1000), stretch => Assert.Equal(expected, stretch.Average(), tolerance: 0.06));
    }

    [Fact]
    public void The_level_does_not_flicker_at_the_start_or_on_the_border()
    {
        double[] x = _line.Coloured(60_000), heard = Raised(_line.Echo(x), 50);
        double[] output = new AutoFilter<double>(256).Run(Raised(x, 0.33), heard);
        Assert.InRange(output.Zip(output.Skip(1)).Count(pair => Math.Abs(pair.First - pair.Second) > 25), 0, 2);
        Assert.All(new AutoFilter<double>(256).Run(Raised(x[..384], 5), heard[..384]), sample => Assert.InRange(sample, 40, 60));
    }

    [Fact]
    public void An_offset_that_jumps_does_not_stop_the_learning()
    {
        var other = new EchoLine(seed: 9);
        double[] x = _line.White(40_000), heard = [.. _line.Echo(x)[..10_000], .. Raised(other.Echo(x), 20)[10_000..]];
        var filter = new AutoFilter<float>(256);
        filter.Run(x, heard);
        Assert.InRange(other.Misalignment(filter.Weights), -100, -37);
    }

    [Fact]
    public void Nor_does_a_glitch_in_an_input_that_has_an_offset()
    {
        var other = new EchoLine(seed: 9);
        double[] x = _line.White(20_000), raised = Raised(x, 30), heard = [.. _line.Echo(x)[..10_000], .. other.Echo(x)[10_000..]];
        raised[5000] = 1e9;
        double[] output = new AutoFilter<float>(256).Run(raised, Raised(heard, 50));
        Assert.InRange(Decibels(output[^2000..], heard[^2000..]), -100, -29);
    }

    [Fact]
    public void A_level_that_wild_weights_leave_does_not_excuse_them()
    {
        double[] x = _line.White(12_000), heard = _line.Echo(x);
        var filter = new AutoFilter<double>(256);
        filter.Run(x[..6000], heard[..6000]);
        filter.Load(Raised(new double[256], 1e6));
        filter.Run(x[6000..], heard[6000..]);
        Assert.InRange(_line.Misalignment(filter.Weights), -100, -35);
    }

    [Fact]
    public void Two_offsets_in_the_silence_before_a_call_are_not_taken_for_a_path()
    {
        var filter = new AutoFilter<float>(256);
        filter.Run(Raised(new double[4000], 0.01), Raised(_line.White(4000, Noise), 3));
        Assert.All(filter.Weights.ToArray(), weight => Assert.Equal(0, weight));
    }

    [Fact]
    public void Motion_is_taken_out_of_a_pulse_by_an_accelerometer_that_also_feels_gravity()
    {
        double[] smooth = _line.Coloured(15_010), motion = [.. smooth.Skip(10).Zip(smooth, (now, earlier) => now - earlier)];
        double[] artefact = [.. motion.Select((_, n) => motion.ElementAtOrDefault(n - 2) + (0.8 * motion.ElementAtOrDefault(n - 3)))];
        double[] pulse = [.. motion.Select((_, n) => 100 + Math.Sin(0.06 * n))];

        double[] output = new AutoFilter<float>(16).Run(Raised(motion, 9.8), Sum(pulse, artefact));

        Assert.InRange(Decibels(Centred(Sum(output, Scaled(pulse, -1))[7500..]), artefact[7500..]), -100, -28);
    }

    private static double[] Centred(double[] signal) => Raised(signal, -signal.Average());
}
