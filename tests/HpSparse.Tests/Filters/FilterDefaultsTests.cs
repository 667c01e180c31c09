using HpSparse.Tests.Support;

namespace HpSparse.Tests.Filters;

/// <summary>Filters that are told only their length. Plain NLMS with a step of 0.5 settles at −35 dB on these lines.</summary>
public class FilterDefaultsTests
{
    private const int Length = 256;
    private const int Settle = 12_000;
    private const double Learned = -43;

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void Any_level_and_any_gain_give_the_same_misalignment(FilterKind kind)
    {
        foreach ((double level, double gain) in
            ((double, double)[])[(1, 1), (1e-3, 1), (3e4, 1), (1e-3, 1e-4), (3e4, 1e4), (2e9, 1e-9), (1e-6, 1e9)])
        {
            var line = new EchoLine(1);
            double[] input = line.White(Settle, level);
            line.ExpectLearned(Train(kind, input, line.Echo(input, EchoLine.Noise * level * gain, gain)), Learned, gain);
        }
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void The_attraction_gains_on_a_sparse_path_whichever_options_are_set(FilterKind kind)
    {
        double mu = kind switch { FilterKind.Nlms => 0.3, FilterKind.Lms => 0.3 / Length, _ => 0.1 / Length };
        foreach ((double? step, double? kappa, double? alpha) in
            ((double?, double?, double?)[])[(null, null, null), (mu, null, null), (null, null, 200), (mu, 2e-8, null)])
        {
            var line = new EchoLine(2);
            double[] input = line.White(Settle), desired = line.Echo(input);
            AdaptiveFilter<double> plain = kind.Create<double>(Length, step, kappa: 0);
            AdaptiveFilter<double> sparse = kind.Create<double>(Length, step, kappa, alpha);
            plain.Run(input, desired);
            sparse.Run(input, desired);
            line.ExpectLearned(sparse, line.Misalignment(plain) - 3);
        }
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void A_dense_path_is_learned_better_than_by_plain_nlms(FilterKind kind)
    {
        var line = new EchoLine(3, taps: Length);
        double[] input = line.White(Settle), desired = line.Echo(input);
        line.ExpectLearned(Train(kind, input, desired), line.Misalignment(PlainNlms(input, desired)) - 3);
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void Coloured_input_does_better_than_with_plain_nlms(FilterKind kind)
    {
        var line = new EchoLine(4);
        double[] input = line.Coloured(30_000), desired = line.Echo(input);
        line.ExpectLearned(Train(kind, input, desired), line.Misalignment(PlainNlms(input, desired)) - 3);
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void Speech_like_input_does_better_on_average_than_with_plain_nlms(FilterKind kind)
    {
        // One run depends much on which bands its last syllables happen to excite.
        double lead = Enumerable.Range(1, 6).Average(seed =>
        {
            var line = new EchoLine(seed);
            double[] input = line.SpeechLike(60_000), desired = line.Echo(input);
            return line.Misalignment(PlainNlms(input, desired)) - line.Misalignment(Train(kind, input, desired));
        });
        Assert.InRange(lead, 3, double.MaxValue);
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void Leading_silence_does_no_lasting_harm(FilterKind kind)
    {
        foreach ((double level, double noise) in
            ((double, double)[])[(0, 0), (0, EchoLine.Noise), (1e-4, EchoLine.Noise), (1e-17, EchoLine.Noise)])
        {
            var line = new EchoLine(5);
            double[] input = [.. line.White(5000, level), .. line.White(Settle)];
            AdaptiveFilter<float> filter = kind.Create<float>(Length);
            float[] errors = filter.Run(input, line.Echo(input, noise));
            line.ExpectLearned(filter, Learned);
            Assert.InRange(errors.Max(Math.Abs), 0, 10);
        }
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void An_input_that_fades_in_from_below_the_noise_is_learned_and_then_protected(FilterKind kind)
    {
        var line = new EchoLine(14);
        double[] fade = [.. line.White(8000).Select((value, n) => value * Math.Pow(1e-4, 1 - (n / 8000.0)))];
        double[] input = [.. fade, .. line.White(Settle), .. line.White(5000, 0.03)];
        line.ExpectLearned(Train(kind, input, line.Echo(input)), -40);
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void A_quiet_input_under_continuing_noise_keeps_the_weights(FilterKind kind)
    {
        foreach (double level in (double[])[0, 1e-8, 1e-4, 1e-2])
        {
            // Coloured signals correlate by chance far more often than white ones.
            var line = new EchoLine(6);
            double[] input = [.. line.White(Settle), .. line.Coloured(60_000, level)];
            double[] desired =
                [.. line.Echo(input, noise: 0).Zip(line.Coloured(input.Length, EchoLine.Noise), (echo, noise) => echo + noise)];
            line.ExpectLearned(Train(kind, input, desired), Learned);
        }
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void A_second_talker_keeps_the_weights(FilterKind kind)
    {
        var line = new EchoLine(7);
        double[] input = line.White(Settle + 10_000), talker = [.. new double[Settle], .. line.SpeechLike(10_000)];
        line.ExpectLearned(Train(kind, input, [.. line.Echo(input).Zip(talker, (echo, voice) => echo + voice)]), -38);
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void A_path_that_changes_is_learned_again(FilterKind kind)
    {
        foreach ((double oldGain, double oldNoise) in
            ((double, double)[])[(1, EchoLine.Noise), (1, 0), (0, 0), (1e-3, EchoLine.Noise), (100, EchoLine.Noise)])
        {
            EchoLine before = new(8), after = new(9);
            double[] input = before.White(Settle + 16_000);
            double[] desired = [.. before.Echo(input, oldNoise, oldGain)[..Settle], .. after.Echo(input)[Settle..]];
            after.ExpectLearned(Train(kind, input, desired), Learned);
        }
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void A_new_path_is_learned_after_the_whole_line_has_turned_quiet(FilterKind kind)
    {
        EchoLine before = new(10), after = new(11);
        double[] loud = before.White(Settle), quiet = after.White(30_000, 1e-3);
        after.ExpectLearned(Train(kind, [.. loud, .. quiet], [.. before.Echo(loud), .. after.Echo(quiet, EchoLine.Noise * 1e-3)]), Learned);
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void Short_and_long_filters_learn_at_any_noise_level(FilterKind kind)
    {
        foreach ((int length, double noise) in ((int, double)[])[(1, 1e-3), (5, 1e-3), (33, 0.1), (300, 1), (300, 1e-4), (2000, 0.03)])
        {
            var line = new EchoLine(12, length, taps: 1 + (length / 20));
            double[] input = line.White(2000 + (30 * length));
            AdaptiveFilter<double> filter = kind.Create<double>(length);
            filter.Run(input, line.Echo(input, noise));
            line.ExpectLearned(filter, (20 * Math.Log10(noise)) - 6);
        }
    }

    [Theory]
    [ClassData(typeof(EveryFilter))]
    public void Whole_rows_recover_a_sparse_vector(FilterKind kind)
    {
        var line = new EchoLine(13, length: 100, taps: 5);
        AdaptiveFilter<double> filter = kind.Create<double>(100);
        for (int n = 0; n < 3000; n++)
        {
            double[] row = line.White(100);
            filter.ProcessRow(row, row.Zip(line.Path, (entry, tap) => entry * tap).Sum());
        }

        Expect.Close(line.Path, filter.Weights, 1e-6);
    }

    private static AdaptiveFilter<float> Train(FilterKind kind, double[] input, double[] desired)
    {
        AdaptiveFilter<float> filter = kind.Create<float>(Length);
        filter.Run(input, desired);
        return filter;
    }

    private static NlmsFilter<float> PlainNlms(double[] input, double[] desired)
    {
        var filter = new NlmsFilter<float>(Length, new() { Mu = 0.5, Beta = 0.01 * Length, Kappa = 0 });
        filter.Run(input, desired);
        return filter;
    }
}
