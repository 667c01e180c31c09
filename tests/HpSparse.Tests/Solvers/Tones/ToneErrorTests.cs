using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers.Tones;

/// <summary>The errors that the solver of tones claims, beside those that it makes.</summary>
public sealed class ToneErrorTests
{
    private readonly Random _random = new(2);

    [Theory]
    [InlineData(null, 0.4)]
    [InlineData(null, 0.01)]
    [InlineData(2.0, 0.1)]
    public void Frequencies_are_as_good_as_their_deviations_say(double? level, double noise)
    {
        double[] squares =
        [
            .. from trial in Enumerable.Range(0, 100)
               let signal = new Toned(_random, Toned.Range(48), Toned.Unit(_random, 0.1, 0.23, 0.41), noise, level)
               from tone in signal.Solve().Tones.Take(3)
               select Math.Pow(Miss(signal.Truth, tone) / tone.FrequencyDeviation, 2),
        ];

        Assert.InRange(Math.Sqrt(squares.Average()), 0.85, 1.2);
    }

    [Fact]
    public void Many_faint_snapshots_do_not_pass_their_noise_for_signal()
    {
        const int Snapshots = 150, Trials = 60;
        double[] antennas = Toned.Range(8), clean = new double[16 * Snapshots], fit = new double[clean.Length];
        var solver = new ToneSolver<double>(antennas, isComplex: true, new() { Snapshots = Snapshots, MaxTones = 1 });
        var tones = new Tone[Snapshots];
        double squares = 0, ratios = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            Evaluate(Toned.Unit(_random, Toned.Range(Snapshots, 0.2, step: 0)), clean);

            SolveResult result = solver.Solve(Array.ConvertAll(clean, value => value + (1.8 * _random.Gaussian())), tones);

            Evaluate(tones, fit);
            squares += Math.Pow((tones[0].Frequency - 0.2) / tones[0].FrequencyDeviation, 2);
            ratios += result.EstimatedError!.Value * Reference.Plain.Norm(clean) / Reference.Plain.Distance(clean, fit);
        }

        Assert.InRange(Math.Sqrt(squares / Trials), 0.75, 1.3);
        Assert.InRange(ratios / Trials, 0.9, 1.15);

        void Evaluate(Tone[] each, double[] values)
        {
            for (int snapshot = 0; snapshot < Snapshots; snapshot++)
            {
                solver.Evaluate([each[snapshot]], antennas, values.AsSpan(16 * snapshot, 16));
            }
        }
    }

    /// <summary>In the stronger noise, the weaker paths stay hidden.</summary>
    [Theory]
    [InlineData(0.06, 0.9, 1.3)]
    [InlineData(0.6, 0.65, 1.1)]
    public void A_channels_estimated_error_is_near_its_true_one(double noise, double least, double most)
    {
        double[] ratios =
        [
            .. from trial in Enumerable.Range(0, 41)
               let channel = Toned.Channel(_random, noise)
               let answer = channel.Solve()
               select answer.Result.EstimatedError!.Value / channel.ErrorOf(answer.Tones),
        ];

        Assert.InRange(ratios.Order().ElementAt(20), least, most);
    }

    [Fact]
    public void A_tone_that_may_be_at_an_alias_says_so()
    {
        (double Deviations, double? Error)[] wrong =
        [
            .. from trial in Enumerable.Range(0, 60)
               let signal = new Toned(_random, [.. Toned.Range(24), .. Toned.Range(24, 500)], Toned.Unit(_random, 0.2), noise: 0.3)
               let answer = signal.Solve()
               let miss = Miss(signal.Truth, answer.Tones[0])
               where miss > 1e-3
               select (miss / answer.Tones[0].FrequencyDeviation, answer.Result.EstimatedError),
        ];

        Assert.InRange(wrong.Length, 5, 40);
        Assert.All(wrong, each => Assert.True(each.Deviations < 5 && each.Error > 0.3, $"{each}"));
    }

    [Fact]
    public void Tones_that_are_left_out_count_as_noise_among_the_aliases()
    {
        var signal = new Toned(_random, [.. Toned.Range(24), .. Toned.Range(24, 500)], [new(0.1, 1.5), new(0.3, 1)], noise: 0.01);

        Assert.InRange(signal.Solve().Tones[0].FrequencyDeviation, 0, 1e-5);
        Assert.InRange(signal.Solve(new() { MaxTones = 1 }).Tones[0].FrequencyDeviation, 5e-4, 0.01);
    }

    /// <summary>A complex one is at both ends of the band, and a real one's sine is unknown only between the samples.</summary>
    [Theory]
    [InlineData(null)]
    [InlineData(0.0)]
    public void A_tone_at_half_the_sampling_rate_is_in_no_doubt(double? level)
    {
        double[] positions = level is null ? [.. Toned.Range(24), .. Toned.Range(24, 100)] : Toned.Range(48);

        Assert.InRange(new Toned(_random, positions, [new(0.5, 1)], noise: 0.01, level).Solve().Result.EstimatedError!.Value, 1e-3, 0.01);
    }

    private static double Miss(Tone[] truth, Tone tone) => truth.Min(each => Math.Abs(each.Frequency - tone.Frequency));
}
