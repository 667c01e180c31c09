using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Solvers;

/// <summary>Ordinary gaps: how well they are filled, and how well that is known.</summary>
public sealed class FillQualityTests
{
    [Fact]
    public void Ends_follow_the_trend_through_the_noise() =>
        Holds(Noisy(600, t => 300 + (0.2 * t) + (20 * Math.Cos(t / 170.0)), 1), t => t is < 40 or >= 560, error: 1.5);

    [Fact]
    public void A_cycle_is_carried_beyond_the_end() =>
        Holds(Noisy(400, t => (0.1 * t) + (3 * double.SinPi(t / 6.0)), 0.3), t => t >= 376, error: 0.45);

    [Theory]
    [InlineData(96)]
    [InlineData(700)]
    [Trait("Length", "Long")]
    public void A_lost_cycle_comes_back_at_any_rate(int period) => Holds(
        Noisy(9 * period, t => (5 * double.SinPi(2.0 * t / period)) + (2 * double.CosPi(4.0 * t / period)), 0.3),
        t => t / period == 4,
        error: 0.45);

    [Fact]
    public void Pure_tones_come_back_to_five_digits() =>
        Assert.InRange(Fill(Pictures.Tones(600), t => t is >= 280 and < 340).Error, 0, 1e-5);

    [Fact]
    public void A_random_walk_gets_little_but_straight_lines()
    {
        static bool IsGap(int t) => t % 200 is > 90 and < 110;
        double ours = 0, lines = 0;
        for (int seed = 0; seed < 4; seed++)
        {
            double[] steps = new Random(seed).Gaussians(400), walk = [.. steps.Select((_, t) => steps[..t].Sum())];
            ours += Fill(walk, IsGap).Error;
            lines += Fill(walk, IsGap, options: new() { MaxIterations = 0 }).Error;
        }

        Assert.InRange(ours / lines, 0.8, 1.06);
    }

    [Fact]
    public void Every_fourth_sample_gives_the_spline_and_no_alias()
    {
        double[] tone = [.. Enumerable.Range(0, 301).Select(t => Math.Sin(0.3 * t))];
        double[] signal = [.. tone.Select((value, t) => t % 4 == 0 ? value : double.NaN)];
        double[] spline = ReferenceFill.LocalTrend(signal, noise: 0, walk: 0, bend: 1).Fill;

        new GapFiller<double>(SignalForm.Recording(301), [.. signal.Select(double.IsFinite)]).Fill(signal);

        Expect.Close<double>(spline, signal, 1e-4);
    }

    [Fact]
    public void Frames_that_are_far_behind_are_tried_only_once()
    {
        var filler = new GapFiller<double>(SignalForm.Recording(600), [.. Enumerable.Range(0, 600).Select(t => t is < 280 or >= 340)]);
        Assert.InRange(filler.Fill(Pictures.Tones(600)).Iterations, 8 * 6, (8 * 6) + 12);
    }

    [Fact]
    public void A_gap_in_a_quiet_passage_is_not_judged_by_a_loud_one()
    {
        double[] noise = new Random(1).Gaussians(900);
        Holds([.. noise.Select((value, t) => t is > 400 and < 500 ? value : 6 * value)], t => t is >= 440 and < 460, error: 1.3);
    }

    [Fact]
    public void A_tone_that_sweeps_is_followed_in_short_time_spectra()
    {
        bool[] isKnown = Pictures.Mask(700, 0.6);
        Holds(Noisy(700, t => Math.Sin((1.5 * t) + (25 * Math.Sin(t / 25.0))), 0.01), t => !isKnown[t], error: 0.15);
    }

    [Fact]
    public void Rows_that_share_only_their_rhythm_are_predicted_along_themselves()
    {
        bool[] isKnown = Pictures.Mask(20 * 80, 0.7);
        double[] rows = Noisy(20 * 80, i => Math.Sin((0.5 * i) + Math.Pow(i / 80, 2)), 0.01);
        Holds(rows, i => !isKnown[i], error: 0.03, SignalForm.Picture(20, 80));
    }

    [Fact]
    public void A_wide_void_gets_a_thin_plate() => Holds(
        Noisy(64 * 64, i => 1000 + (100 * Math.Sin(i / 64 / 27.0) * Math.Cos(i % 64 / 35.0)), 0.05),
        i => double.Hypot((i / 64) - 30, (i % 64) - 35) < 12,
        error: 0.3,
        SignalForm.Picture(64, 64));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Lost_traces_are_predicted_from_the_others(bool areRows)
    {
        bool[] isKept = Pictures.Mask(48, 0.7);
        int Trace(int i) => areRows ? i / 48 : i % 48;
        int Time(int i) => areRows ? i % 48 : i / 48;
        double[] gather = Noisy(48 * 48, i => Math.Sin((1.9 * Trace(i)) + (Time(i) * Time(i))), 0.05);
        Holds(gather, i => !isKept[Trace(i)], error: 0.12, SignalForm.Picture(48, 48));
    }

    [Fact]
    public void Edges_are_carried_through_scattered_gaps()
    {
        bool[] isKnown = Pictures.Mask(48 * 48, 0.5);
        double[] stripes = Noisy(48 * 48, i => i % 48 / 6 % 2, 0.01);
        Holds(stripes, i => !isKnown[i], error: 0.05, SignalForm.Picture(48, 48));
    }

    [Fact]
    public void Colours_tell_of_one_another()
    {
        double[] grey = Pictures.Scene(40, 40), colour = [.. grey.SelectMany(pixel => new[] { pixel, pixel + 1, 0.9 * pixel })];
        bool[] isKnown = Pictures.Mask(colour.Length, 0.5);

        double apart = Fill(grey, i => !isKnown[3 * i], SignalForm.Picture(40, 40)).Error;

        Holds(colour, i => !isKnown[i], error: 0.7 * apart, SignalForm.Picture(40, 40, colours: 3));
    }

    [Theory]
    [InlineData(1.6, 0.05, 0.2)]
    [InlineData(0.6, 0.02, 0.3)]
    public void Clipped_peaks_are_restored_beyond_the_level(double level, double noise, double share)
    {
        double[] tones = Pictures.Tones(1500), truth = Noisy(1500, t => tones[t] * Math.Exp(-t / 3000.0), noise);
        double[] clipped = [.. truth.Select(value => Math.Clamp(value, -level, level))], signal = [.. clipped];
        var filler = new GapFiller<double>(SignalForm.Recording(1500), Pictures.Mask(1500, 1));

        SolveResult result = filler.Fill(signal, new() { ClipLevel = level });

        Assert.Equal(clipped, signal.Select(value => Math.Clamp(value, -level, level)));
        Assert.InRange(Plain.Distance(signal, truth) / Plain.Distance(clipped, truth), 0, 2 * share);
        Assert.InRange(result.EstimatedError!.Value * Plain.Norm(truth) / Plain.Distance(signal, truth), 1 / 3.0, 3);
    }

    [Theory]
    [InlineData(7, 8)]
    [InlineData(0, 12)]
    public void Where_nothing_like_the_gaps_can_be_held_out_the_error_is_unknown(int first, int end)
    {
        (double error, double? estimated) = Fill(Pictures.Tones(500), t => t < first || t >= end);
        Assert.Null(estimated);
        Assert.InRange(error, 0.5, double.MaxValue);
    }

    private static double[] Noisy(int length, Func<int, double> clean, double noise) =>
        [.. new Random(1).Gaussians(length, noise).Select((value, i) => value + clean(i))];

    /// <summary>The root-mean-square error in the gaps is below a bound, and is estimated within a factor of 3.</summary>
    private static void Holds(double[] truth, Func<int, bool> isGap, double error, SignalForm? form = null)
    {
        (double found, double? estimated) = Fill(truth, isGap, form);
        Assert.InRange(found, 0, error);
        Assert.InRange(estimated!.Value / found, 1 / 3.0, 3);
    }

    private static (double Error, double? Estimated) Fill(
        double[] truth, Func<int, bool> isGap, SignalForm? form = null, AutoOptions? options = null)
    {
        double[] signal = [.. truth.Select((value, i) => isGap(i) ? double.NaN : value)];
        bool[] isKnown = [.. signal.Select(double.IsFinite)];
        SolveResult result = new GapFiller<double>(form ?? SignalForm.Recording(truth.Length), isKnown, options: options).Fill(signal);
        double root = Math.Sqrt(isKnown.Count(false));
        return (Plain.Distance(signal, truth) / root, result.EstimatedError * Plain.Norm(truth) / root);
    }
}
