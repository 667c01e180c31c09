using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers.Tones;

/// <summary>Which tones are found.</summary>
public sealed class ToneSearchTests
{
    private readonly Random _random = new(1);

    [Theory]
    [InlineData(true, 64, 1024, 1)]
    [InlineData(false, 50, 50, 1)]
    [InlineData(true, 8, 8, 20)]
    [InlineData(true, 4, 4, 1)]
    public void Noise_seldom_gives_a_tone(bool isComplex, int count, int length, int snapshots)
    {
        var solver = new ToneSolver<double>(Toned.Scattered(_random, count, length), isComplex, new() { Snapshots = snapshots });
        var tones = new Tone[snapshots * solver.Capacity];

        SolveResult[] results = Many(400, () => solver.Solve(_random.Gaussians(snapshots * count * (isComplex ? 2 : 1)), tones));

        Assert.InRange(results.Count(result => result.SupportSize > 0), 0, 7);
        Assert.All(results, result => Assert.True(result.IsSolved && (result.SupportSize > 0 || result.EstimatedError == 1)));
        Expect.Close(isComplex ? 2 : 1, results.Average(result => result.NoiseLevel * result.NoiseLevel)!.Value, 0.15);
    }

    /// <summary>The tone's energy is 14 times the noise's variance, and the threshold about 11.</summary>
    [Fact]
    public void A_tone_just_above_the_threshold_is_found_more_often_than_not() =>
        Assert.InRange(Found(100, 0.5 / 64, () => new(_random, Toned.Range(64), Toned.Unit(_random, 0.2), noise: 1.5)), 65, 100);

    [Fact]
    public void Two_tones_half_the_resolution_apart_are_told_apart() =>
        Assert.InRange(Found(30, 0.1 / 16, () => new(_random, Toned.Range(16), Toned.Unit(_random, 0.2, 0.2 + (0.5 / 16)), 0.015)), 29, 30);

    [Fact]
    public void A_dozen_tones_of_one_size_are_found_though_none_stands_out_alone() => Assert.InRange(
        Found(30, 1e-4, () => new(_random, Toned.Scattered(_random, 64, 1024), Toned.Unit(_random, Toned.Range(12, -0.4, 0.0713)), 0.05)),
        22,
        30);

    [Fact]
    public void Samples_in_two_bursts_do_not_leave_a_tone_at_its_alias()
    {
        double[] bursts = [.. Toned.Range(24), .. Toned.Range(24, start: 500)];

        Assert.InRange(Found(30, 1e-4, () => new(_random, bursts, Toned.Unit(_random, Draw(), Draw() + 0.25), noise: 0.03)), 29, 30);
    }

    [Fact]
    public void Samples_that_are_taken_only_by_night_show_faster_tones_than_their_spacing() => Assert.InRange(
        Found(
            30,
            1e-3,
            () => new(
                _random,
                Array.ConvertAll(Toned.Scattered(_random, 50, 100), day => day + (0.12 * _random.NextDouble())),
                Toned.Unit(_random, 1.1 + Draw(), 2.6 + Draw()),
                noise: 0.1,
                level: 12),
            new() { MaxFrequency = 3 }),
        29,
        30);

    [Fact]
    public void A_channel_comes_near_an_oracle_that_is_told_its_delays()
    {
        double[] losses = Many(21, () =>
        {
            var channel = Toned.Channel(_random, noise: 0.06);
            double[] gains = channel.Reference.Amplitudes(channel.Y, Toned.Frequencies(channel.Truth));
            Tone[] oracle = [.. channel.Truth.Select((path, k) => path with { Amplitude = new(gains[2 * k], gains[(2 * k) + 1]) })];
            return 20 * Math.Log10(channel.ErrorOf(channel.Solve().Tones) / channel.ErrorOf(oracle));
        });

        Assert.InRange(losses.Order().ElementAt(10), 0, 3.5);
    }

    [Fact]
    public void Without_noise_a_channel_has_just_its_paths() => Assert.Equal(40, Found(40, 1e-9, () => Toned.Channel(_random, noise: 0)));

    /// <summary>Its period is eight samples, and so is that of its rounding.</summary>
    [Theory]
    [InlineData(null)]
    [InlineData(1000.0)]
    public void The_rounding_of_a_float_is_no_tone(double? level)
    {
        var signal = new Toned(_random, Toned.Range(400), Toned.Unit(_random, 0.125), noise: 0, level);

        Assert.True(signal.IsFound(signal.Solve<float>().Tones, 1e-7));
    }

    [Fact]
    public void A_drift_is_a_slow_tone_of_moderate_size()
    {
        var signal = new Toned(_random, Toned.Range(200), Toned.Unit(_random, 0.11), noise: 0.1, level: 0);
        Array.ForEach(signal.Positions, position => signal.Y[(int)position] += position / 50);

        Tone[] tones = signal.Solve().Tones;

        Assert.Equal(2, tones.Length);
        Assert.InRange(tones[0].Frequency, 0, 0.5 / 200);
        Assert.InRange(tones[0].Amplitude.Magnitude, 1, 10);
        Expect.Close(0.11, tones[1].Frequency, 1e-4);
    }

    [Theory]
    [InlineData(null, 1, null, null, -0.4999)]
    [InlineData(null, 1, null, null, 0.4999)]
    [InlineData(null, 1, -1.0, 0.0, -0.9999)]
    [InlineData(null, 0.001, null, null, 499.9)]
    [InlineData(null, 0.001, null, 500.0001, 499.9)]
    [InlineData(null, 15000, -1 / 15000.0, 0.0, -5e-5)]
    [InlineData(null, 1, 0.2, 0.2001, 0.20005)]
    [InlineData(0.0, 1, null, null, 0.497)]
    [InlineData(0.0, 1, 1.5, 2.0, 1.502)]
    [InlineData(0.0, 1, 1.0, 1.5, 1.21)]
    public void On_a_grid_the_alias_in_the_band_is_given(double? level, double step, double? low, double? high, double truth)
    {
        var signal = new Toned(_random, Toned.Range(60, 7.3 * step, step), [new(truth, new(0.6, -0.8))], noise: 0, level);
        var options = new ToneOptions { MinFrequency = low, MaxFrequency = high };

        foreach (Tone[]? start in (Tone[]?[])[null, [new((level is null ? truth : -truth) + (3 / step), 1)]])
        {
            Tone found = Assert.Single(signal.Solve(options, start).Tones);
            Expect.Close(truth * step, found.Frequency * step, 1e-9);
            Expect.Close(0, (found.Amplitude - new Complex(0.6, -0.8)).Magnitude, 1e-6);
        }
    }

    [Theory]
    [InlineData(new[] { 9.0, 0, 4, 31, 20, 14 }, 0.5)]
    [InlineData(new[] { 1.0, 9, 21, 41, 49, 61 }, 0.125)]
    [InlineData(new[] { 0.1, 0.2, 0.5, 0.9, 1.2, 1.7 }, 5)]
    [InlineData(new[] { 0, 0.3, 1.3, 3.3, 7.3, 12 }, 0.25)]
    [InlineData(new[] { 1e9, 1e9 + 2e-7, 1e9 + 1.1, 1e9 + 2.1, 1e9 + 3.1, 1e9 + 4.3 }, 0.5)]
    public void The_default_band_follows_the_grid_or_else_the_median_spacing(double[] positions, double expected)
    {
        var (complex, real) = (new ToneSolver<float>(positions, isComplex: true), new ToneSolver<float>(positions, isComplex: false));

        Expect.Close<double>(
            [-expected, expected, 0, expected], [complex.MinFrequency, complex.MaxFrequency, real.MinFrequency, real.MaxFrequency], 1e-6);
    }

    [Fact]
    public void Snapshots_show_together_what_none_shows_alone()
    {
        double[] antennas = Toned.Range(8);
        Toned[] snapshots = Many(100, () => new Toned(_random, antennas, Toned.Unit(_random, 0.1, 0.16), noise: 0.7));
        var solver = new ToneSolver<double>(antennas, isComplex: true, new() { Snapshots = 100, MaxTones = 4 });
        var tones = new Tone[100 * 4];

        SolveResult result = solver.Solve([.. snapshots.SelectMany(snapshot => snapshot.Y)], tones);

        Assert.True(snapshots[0].IsFound(tones[..result.SupportSize!.Value], 0.01));
        Assert.DoesNotContain(snapshots[..10], snapshot => snapshot.IsFound(snapshot.Solve().Tones, 0.01));
        double[] expected = snapshots[^1].Reference.Amplitudes(snapshots[^1].Y, Toned.Frequencies(tones[..2]));
        Expect.Close<double>(expected, Toned.Amplitudes(tones[^4..^2], level: null), 0.05);
    }

    [Fact]
    public void Each_real_snapshot_ends_with_its_own_level()
    {
        double[] Snapshot(double level) => Toned.At(Toned.Range(20), Toned.Unit(_random, 0.07), level);
        var solver = new ToneSolver<double>(Toned.Range(20), isComplex: false, new() { Snapshots = 2, MaxTones = 2 });
        var tones = new Tone[2 * 3];

        SolveResult result = solver.Solve([.. Snapshot(3), .. Snapshot(7)], tones);

        Expect.Close<double>([0.07, 0, 0, 0.07, 0, 0], Toned.Frequencies(tones), 1e-9);
        Expect.Close<double>([1, 0, 3, 1, 0, 7], Array.ConvertAll(tones, tone => tone.Amplitude.Magnitude), 1e-7);
        Expect.Close(5, result.Intercept!.Value, 1e-7);
    }

    [Fact]
    public void The_strongest_of_several_alike_is_found_though_only_one_is_asked_for()
    {
        var signal = new Toned(_random, Toned.Range(20), [new(0.3, 1.2), .. Toned.Unit(_random, -0.3, -0.1, 0.1)], noise: 0.01);

        Expect.Close(0.3, Assert.Single(signal.Solve(new() { MaxTones = 1 }).Tones).Frequency, 0.01);
    }

    private static TItem[] Many<TItem>(int count, Func<TItem> make) => [.. Enumerable.Range(0, count).Select(_ => make())];

    private static int Found(int trials, double distance, Func<Toned> make, ToneOptions? options = null) =>
        Many(trials, make).Count(signal => signal.IsFound(signal.Solve(options).Tones, distance));

    private double Draw() => 0.2 * _random.NextDouble();
}
