using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers.Tones;

/// <summary>Warm starts, good and bad.</summary>
public sealed class ToneStartTests
{
    private static readonly double[] Bursts = [.. Toned.Range(14), .. Toned.Range(13, start: 314)];

    private readonly Random _random = new(1);

    [Fact]
    public void A_warm_start_follows_paths_that_drift_come_and_go_in_fewer_iterations()
    {
        double[] pilots = Toned.Scattered(_random, 64, 1024);
        (int warm, int cold) = (0, 0);
        Tone[] tones = [];
        for (int symbol = 0; symbol < 12; symbol++)
        {
            double[] delays = Toned.Range(symbol is < 4 or > 7 ? 7 : 6, start: -1e-5 * symbol, step: -0.0031);
            var channel = new Toned(_random, pilots, Toned.Unit(_random, delays), noise: 0.05);

            (SolveResult result, tones) = channel.Solve(start: tones);

            Assert.True(channel.IsFound(tones, 5e-5), $"Symbol {symbol}");
            (warm, cold) = (warm + result.Iterations, cold + channel.Solve().Result.Iterations);
        }

        Assert.InRange(warm, 1, 0.6 * cold);
    }

    [Fact]
    public void A_tone_that_starts_twice_ends_once()
    {
        var signal = new Toned(_random, Toned.Range(40), Toned.Unit(_random, 0.1, 0.3), noise: 0);

        Tone[] tones = signal.Solve(start: [.. signal.Truth, signal.Truth[0]]).Tones;

        Assert.True(signal.IsFound(tones, 1e-9));
    }

    [Fact]
    public void A_start_at_an_alias_moves_to_the_tone_and_gains_no_other()
    {
        var signal = new Toned(_random, Bursts, Toned.Unit(_random, 0.2), noise: 0.1);
        int Wrong(int fringe) => signal.IsFound(signal.Solve(start: [new(0.2 + (fringe / 313.5), 1)]).Tones, 1e-4) ? 0 : 1;

        Assert.Equal(0, Wrong(-1) + Wrong(1));
    }

    /// <summary>The longer start fills all the room there is.</summary>
    [Theory]
    [InlineData(8)]
    [InlineData(32)]
    public void A_start_that_is_all_wrong_does_no_harm(int length)
    {
        for (int trial = 0; trial < 25; trial++)
        {
            var signal = new Toned(_random, trial % 2 == 0 ? Bursts : [.. Toned.Range(12).Select(i => Math.Pow(1.15, i))], [new(0, 1)], 0);

            Assert.True(signal.IsFound(signal.Solve(start: Toned.Unit(_random, _random.Gaussians(length))).Tones, 1e-6), $"Trial {trial}");
        }
    }

    [Fact]
    public void A_start_whose_tones_crowd_into_one_lobe_still_fits()
    {
        var signal = new Toned(_random, Toned.Range(60), Toned.Unit(_random, 0.001), noise: 0.1);
        for (int trial = 0; trial < 100; trial++)
        {
            Tone[] start = Toned.Unit(_random, _random.Gaussians(32, deviation: 0.01));

            Assert.InRange(signal.Solve(new() { MaxIterations = 0 }, start).Result.RelativeResidual, 0.05, 0.5);
        }
    }

    [Fact]
    public void A_start_keeps_more_tones_than_a_search_would_find_though_much_of_it_is_dropped()
    {
        Tone[] truth = Toned.Unit(_random, Toned.Range(18, start: -0.45, step: 0.0513));
        var signal = new Toned(_random, Toned.Scattered(_random, 64, 1024), truth, noise: 0.01);

        Assert.False(signal.IsFound(signal.Solve().Tones, 1e-4));
        Assert.True(signal.IsFound(signal.Solve(start: [.. truth, .. truth[..14]]).Tones, 1e-4));
    }
}
