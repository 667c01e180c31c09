using HpSparse.Filters.Kalman;
using HpSparse.Reference;
using HpSparse.Tests.Support;
using static HpSparse.Tests.Filters.EchoLine;

namespace HpSparse.Tests.Filters;

/// <summary>The echo canceller in the events of a call.</summary>
public sealed class EchoCancellingTests
{
    private const int Settled = 40_000;

    private readonly EchoLine _line = new(seed: 4, length: 1024, taps: 64);
    private readonly AutoFilter<float> _filter = new(1024);

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void It_learns_from_speech_in_seconds_even_on_an_offset(double offset)
    {
        double[] x = _line.SpeechLike(Settled), echo = _line.Echo(x, noise: 0);
        double[] left = _filter.Run(Raised(x, offset), Sum(echo, _line.White(Settled, 1e-3)));
        Assert.InRange(Decibels(left[24_000..], echo[24_000..]), -100, -35);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_near_talker_passes_unharmed_and_the_echo_stays_out(int seed)
    {
        double[] x = _line.SpeechLike(2 * Settled), echo = _line.Echo(x, noise: 0);
        double[] rest = Sum(_line.White(2 * Settled, 0.01), [.. new double[Settled], .. new EchoLine(seed).SpeechLike(Settled)]);

        double[] output = _filter.Run(x, Sum(echo, rest));

        Assert.InRange(Decibels(Sum(output, Scaled(rest, -1))[Settled..], echo[Settled..]), -100, -42);
    }

    [Fact]
    public void A_slight_lead_of_the_background_counts_if_it_lasts_but_not_in_a_talkers_first_blocks()
    {
        var handover = new Handover(pace: 1, hasLearned: true);
        Move[] Judge(int blocks, Losses losses) => [.. Enumerable.Range(0, blocks).Select(_ => handover.Judge(losses))];
        Judge(200, new(Foreground: 1, Background: 1.2, None: 1000));

        Assert.Equal([Move.None, Move.None], Judge(2, new(Foreground: 500, Background: 350, None: 1000)));
        Assert.Contains(Move.ToForeground, Judge(20, new(Foreground: 500, Background: 350, None: 1000)));
    }

    [Fact]
    public void After_a_change_of_path_the_output_is_never_loud_and_soon_clean()
    {
        double[] x = _line.SpeechLike(2 * Settled), other = new EchoLine(seed: 9, 1024, 64).Echo(x, 1e-3);
        double[] heard = [.. _line.Echo(x, 1e-3)[..Settled], .. other[Settled..]];
        var plain = new AutoFilter<float>(1024) { LimitsOutput = false };

        double[] output = _filter.Run(x, heard), errors = plain.Run(x, heard);

        double Loudest(double[] signal) =>
            Enumerable.Range(0, 780).Max(i => Decibels(signal[(100 * i)..][..2000], heard[(100 * i)..][..2000]));
        Assert.InRange(Loudest(output), -1, 1);
        Assert.InRange(Loudest(errors), 2, 100);
        Assert.InRange(Decibels(output[(Settled + 16_000)..], heard[(Settled + 16_000)..]), -100, -30);
        Assert.Equal(plain.Weights.ToArray(), _filter.Weights.ToArray());
    }

    [Fact]
    public void The_limiter_never_touches_what_is_not_predicted_echo()
    {
        double[] x = [.. _line.White(2000), .. new double[2000]], near = _line.White(4000, 0.01).To<float>().ToDoubles();
        _filter.Load(_line.Path.To<float>());
        _filter.IsFrozen = true;

        double[] output = _filter.Run(x, near);

        Assert.InRange(Decibels(output, near), -1, 1);
        Assert.Equal(near[3400..], output[3400..]);
    }

    [Theory]
    [InlineData(1e-4, EchoLine.Noise)]
    [InlineData(0, EchoLine.Noise)]
    [InlineData(1, 0)]
    [Trait("Length", "Long")]
    public void A_long_pause_or_a_muted_microphone_leaves_the_weights(double level, double noise)
    {
        double[] x = [.. _line.White(Settled), .. _line.White(noise == 0 ? Settled : 6_000_000, level)];
        double[] heard = _line.Echo(x);
        heard.AsSpan(noise == 0 ? 39_936 : heard.Length).Clear();

        _filter.Run(x, heard);

        Assert.InRange(_line.Misalignment(_filter.Weights), -100, -42);
    }

    [Theory]
    [InlineData(1e-5, 0)]
    [InlineData(1, 1e15)]
    public void A_faint_start_or_a_glitch_does_not_keep_it_from_learning(double level, double glitch)
    {
        double[] x = [.. _line.White(10_000, level), .. _line.White(Settled)], heard = _line.Echo(x);
        x[0] += glitch;
        _filter.Run(x, heard);
        Assert.InRange(_line.Misalignment(_filter.Weights), -100, -44);
    }

    [Fact]
    public void An_echo_below_the_noise_is_learned_and_followed()
    {
        var other = new EchoLine(seed: 9, 1024, 64);
        double[] x = _line.White(4 * Settled);

        _filter.Run(x[..(2 * Settled)], _line.Echo(x, noise: 1.1)[..(2 * Settled)]);
        Assert.InRange(_line.Misalignment(_filter.Weights), -100, -18);
        _filter.Run(x[(2 * Settled)..], other.Echo(x, noise: 1.1)[(2 * Settled)..]);
        Assert.InRange(other.Misalignment(_filter.Weights), -100, -18);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e6)]
    [InlineData(1e15)]
    public void A_wholly_new_path_is_learned_from_zero_even_after_a_glitch_in_the_microphone(double glitch)
    {
        var other = new EchoLine(seed: 9, 1024, 64);
        double[] x = _line.White(2 * Settled), heard = [.. _line.Echo(x)[..Settled], .. other.Echo(x)[Settled..]];
        heard[Settled - 10_000] += glitch;

        int restarts = x.Chunk(128).Zip(heard.Chunk(128)).Count(block =>
            _filter.Run(block.First, block.Second) is [..] && !_filter.Weights.ContainsAnyExcept(0));

        Assert.InRange(restarts, 1, 20);
        Assert.InRange(other.Misalignment(_filter.Weights), -100, -47);
    }

    [Fact]
    public void A_wild_burst_that_was_believed_is_outlived()
    {
        var other = new EchoLine(seed: 9, 1024, 64);
        double[] x = _line.White(2 * Settled), heard = [.. _line.Echo(x)[..Settled], .. other.Echo(x)[Settled..]];
        _line.White(2000, 1e10).CopyTo(heard, Settled - 10_000);

        _filter.Run(x, heard);

        Assert.InRange(other.Misalignment(_filter.Weights), -100, -30);
    }

    /// <summary>A loud echo, or a loud talker, leaves the slow alarms a credit that a fainter wrong echo takes long to use up.</summary>
    [Theory]
    [InlineData(1, 0, -1, 64)]
    [InlineData(0, 1, 0, 150)]
    public void The_limiter_does_not_wait_when_the_microphone_falls_quiet(double echo, double talker, double gainAfter, int samples)
    {
        double[] before = _line.White(4000, echo), x = [.. before, .. _line.White(2000, 0.4)];
        double[] heard = [.. Sum(before, _line.White(4000, talker + 1e-3)), .. Sum(Scaled(x[4000..], gainAfter), _line.White(2000, 0.01))];
        _filter.Load([1, .. new float[1023]]);
        _filter.IsFrozen = true;

        double[] output = _filter.Run(x, heard);

        Assert.InRange(Enumerable.Range(4000, 2000).First(n => Math.Abs(output[n] - (heard[n] - x[n])) > 1e-4) - 4000, 0, samples);
    }

    [Fact]
    public void A_slight_but_lasting_excess_is_limited_too()
    {
        double[] near = [.. Enumerable.Range(0, 8000).Select(n => n % 2 == 0 ? 1.0 : -1)];
        _filter.Load([0.53f, .. new float[1023]]);
        _filter.IsFrozen = true;
        Assert.InRange(Decibels(_filter.Run([.. near.Select(_ => 1.0)], near)[4000..], near[4000..]), -1, 0.3);
    }

    [Fact]
    public void A_small_change_is_followed_without_starting_afresh()
    {
        double[] x = _line.White(Settled + 6000), heard = [.. _line.Echo(x)[..Settled], .. _line.Echo(x, gain: 1.3)[Settled..]];
        double[] output = _filter.Run(x, heard);
        Assert.InRange(output.Skip(Settled).Chunk(100).Max(stretch => Plain.Norm(stretch) / 10), 0, 0.5);
        Assert.InRange(_line.Misalignment(_filter.Weights, 1.3), -100, -25);
    }

    [Theory]
    [InlineData(1, 2000, -50)]
    [InlineData(-3, Settled, -44)]
    public void Loaded_weights_are_kept_if_right_and_replaced_if_wrong(double factor, int samples, double decibels)
    {
        double[] x = _line.White(samples);
        _filter.Load(Scaled(_line.Path, factor).To<float>());
        _filter.Run(x, _line.Echo(x));
        Assert.InRange(_line.Misalignment(_filter.Weights), -400, decibels);
    }
}
