using HpSparse.Filters.Kalman;
using HpSparse.Tests.Support;
using static HpSparse.Tests.Filters.EchoLine;

namespace HpSparse.Tests.Filters;

/// <summary>The echo canceller between two clocks that differ.</summary>
public sealed class ClockDriftTests
{
    private const int Settled = 40_000;

    private readonly EchoLine _line = new(seed: 3, length: 1024, taps: 64);
    private readonly AutoFilter<float> _filter = new(1024);

    [Theory]
    [InlineData(3, -42)]
    [InlineData(-50, -40)]
    [InlineData(120, -38)]
    [InlineData(-1000, -25)]
    public void A_drift_is_followed_and_reported(double ppm, double decibels)
    {
        double[] x = _line.Coloured(2 * Settled), echo = _line.Echo(Drifted(x, ppm), noise: 0);

        double[] left = Left(x, echo, _line.White(x.Length, Noise));

        Assert.InRange(Decibels(left[Settled..], echo[Settled..]), -100, decibels);
        Assert.Equal(ppm, _filter.ClockDriftPpm, tolerance: 0.5);
    }

    [Theory]
    [InlineData(1024, 0)]
    [InlineData(63, 100)]
    public void None_is_reported_if_there_is_none_or_the_filter_is_too_short(int taps, double ppm)
    {
        var filter = new AutoFilter<float>(taps);
        double[] x = _line.SpeechLike(2 * Settled);
        filter.Run(x, Sum(Resampled(x, n => (n * ppm * 1e-6) - 30), _line.White(x.Length, 0.01)));
        Assert.Equal(0, filter.ClockDriftPpm);
    }

    [Fact]
    public void What_aliases_in_the_converter_is_learned_too()
    {
        double[] x = _line.White(4 * Settled), echo = _line.Echo(Drifted(x, 100), noise: 0);
        double[] left = Left(x, echo, _line.White(x.Length, Noise));
        Assert.InRange(Decibels(left[^Settled..], echo[^Settled..]), -100, -33);
    }

    [Fact]
    public void It_coasts_through_a_second_talker()
    {
        double[] x = _line.SpeechLike(3 * Settled), echo = _line.Echo(Drifted(x, 50), noise: 0);
        double[] rest = Sum(_line.White(x.Length, 0.01), [.. new double[2 * Settled], .. new EchoLine(1).SpeechLike(Settled)]);
        Assert.InRange(Decibels(Left(x, echo, rest)[^Settled..], echo[^Settled..]), -100, -38);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_keeps_time_through_a_pause_and_while_the_microphone_is_muted(bool isMuted)
    {
        double[] x = [.. _line.Coloured(2 * Settled), .. _line.Coloured(2 * Settled, isMuted ? 1 : 0), .. _line.Coloured(2048)];
        double[] echo = _line.Echo(Drifted(x, 100), noise: 0), noise = _line.White(x.Length, Noise);
        Range gap = (2 * Settled)..(isMuted ? 4 * Settled : 2 * Settled);
        echo.AsSpan(gap).Clear();
        noise.AsSpan(gap).Clear();

        Assert.InRange(Decibels(Left(x, echo, noise)[^1024..], echo[^1024..]), -100, -30);
    }

    [Fact]
    public void A_long_silence_before_the_call_is_no_evidence_that_the_clocks_agree()
    {
        double[] x = _line.Coloured(10_000), heard = _line.Echo(Drifted(x, 20));
        var prompt = new AutoFilter<float>(1024);
        _filter.Run(new double[10 * Settled], _line.White(10 * Settled, Noise));

        _filter.Run(x, heard);
        prompt.Run(x, heard);

        Assert.InRange(prompt.ClockDriftPpm, 10, 40);
        Assert.Equal(prompt.ClockDriftPpm, _filter.ClockDriftPpm, tolerance: 5);
    }

    [Fact]
    public void A_rate_that_changes_is_found_again()
    {
        double[] x = _line.Coloured(3 * Settled);
        double[] echo = _line.Echo(Resampled(x, n => 1e-4 * (Settled - Math.Abs(n - Settled))), noise: 0);

        double[] left = Left(x, echo, _line.White(x.Length, Noise));

        Assert.InRange(Decibels(left[^Settled..], echo[^Settled..]), -100, -37);
        Assert.Equal(-100, _filter.ClockDriftPpm, tolerance: 0.5);
    }

    [Fact]
    public void The_rate_outlives_a_change_of_path_and_the_old_path_does_not()
    {
        double[] x = _line.White(3 * Settled), played = Drifted(x, 100);
        double[] before = _line.Echo(played, noise: 0, gain: 10), after = new EchoLine(9, 1024, 64).Echo(played, noise: 0);
        double[] echo = [.. before[..^Settled], .. after[^Settled..]];

        double[] left = Left(x, echo, _line.White(x.Length, Noise));

        Assert.InRange(Decibels(left[^10_000..], echo[^10_000..]), -100, -25);
        Assert.Equal(100, _filter.ClockDriftPpm, tolerance: 0.5);
    }

    [Fact]
    public void Frozen_weights_stay_and_catch_up_afterwards()
    {
        double[] x = _line.Coloured((2 * Settled) + 2048), heard = _line.Echo(Drifted(x, 100));
        _filter.Run(x[..Settled], heard[..Settled]);
        float[] before = _filter.Weights.ToArray();

        _filter.IsFrozen = true;
        _filter.Run(x[Settled..^2048], heard[Settled..^2048]);
        Assert.Equal(before, _filter.Weights.ToArray());
        _filter.IsFrozen = false;

        Assert.InRange(Decibels(_filter.Run(x[^2048..], heard[^2048..])[256..], heard[^1792..]), -100, -24);
    }

    [Fact]
    public void Saved_weights_are_the_path_as_it_is_now()
    {
        double[] x = _line.Coloured(2 * Settled), heard = _line.Echo(Drifted(x, 100));
        _filter.Run(x[..^128], heard[..^128]);
        var plain = new NlmsFilter<float>(1024) { IsFrozen = true };

        plain.Load(_filter.Weights);
        _filter.Load(_filter.Weights);

        Assert.InRange(Decibels(plain.Run(x, heard).ToDoubles()[^128..], heard[^128..]), -100, -25);
        Assert.Equal(0, _filter.ClockDriftPpm);
    }

    [Fact]
    public void An_echo_that_slides_out_of_the_filter_is_left_in_but_not_made_louder()
    {
        var filter = new AutoFilter<float>(128);
        double[] x = _line.Coloured(4 * Settled), heard = Resampled(x, n => (-500e-6 * n) - 100);

        double[] output = filter.Run(x, heard);

        Assert.InRange(Decibels(output[20_000..30_000], heard[20_000..30_000]), -100, -30);
        Assert.InRange(Decibels(output[^Settled..], heard[^Settled..]), -3, 1);
    }

    [Theory]
    [InlineData(128, 2e-3)]
    [InlineData(8192, 4.0 / 8192)]
    public void No_evidence_makes_it_slide_faster_than_it_can(int block, double rate)
    {
        var clock = new ClockDrift(block);
        clock.Advance();
        clock.Observe(new(Score: 1e12, Information: 1e6, Absorbed: 0));
        Assert.Equal(rate, clock.Rate);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Hundreds_of_taps_of_sliding_wear_nothing_out()
    {
        double[] x = _line.Coloured(3_000_000), heard = Sum(Resampled(x, n => (-200e-6 * n) - 2), _line.White(x.Length, Noise));

        double[] output = _filter.Run(x, heard);

        Assert.InRange(Decibels(output[^Settled..], heard[^Settled..]), -100, -29.5);
        Assert.Equal(-200, _filter.ClockDriftPpm, tolerance: 0.2);
    }

    /// <summary>What differs from the output of a perfect canceller.</summary>
    private double[] Left(double[] input, double[] echo, double[] rest) => Sum(_filter.Run(input, Sum(echo, rest)), Scaled(rest, -1));
}
