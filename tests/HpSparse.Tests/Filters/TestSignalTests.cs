using HpSparse.Tests.Support;
using static HpSparse.Tests.Filters.EchoLine;

namespace HpSparse.Tests.Filters;

/// <summary>The echo canceller on inputs that are nothing like speech, and on paths that never rest.</summary>
public sealed class TestSignalTests
{
    private static readonly Dictionary<string, Func<int, double>> Signals = new()
    {
        ["constant"] = _ => 1,
        ["step"] = n => n > 1000 ? 1 : 0,
        ["square"] = n => (2 * (n / 50 % 2)) - 1,
        ["square in step with the blocks"] = n => (2 * (n / 16 % 2)) - 1,
        ["on and off"] = n => n / 50 % 2,
        ["sawtooth"] = n => n % 37 / 37.0,
        ["clicks"] = n => n % 200 == 0 ? 1 : 0,
    };

    private readonly EchoLine _line = new(seed: 6);

    public static TheoryData<string> Names => [.. Signals.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_test_signal_without_noise_is_learned(string name)
    {
        Assert.InRange(Left(64, Signals[name]), double.NegativeInfinity, -30);
        Assert.InRange(Left(1024, Signals[name]), double.NegativeInfinity, -30);
    }

    [Fact]
    public void So_is_a_square_wave_whose_plateaus_outlast_the_filter() =>
        Assert.InRange(Left(64, n => (2 * (n / 2000 % 2)) - 1), double.NegativeInfinity, -30);

    /// <summary>Just beside a frequency of the FFT, the input hardly leaks into the others and the error does.</summary>
    [Theory]
    [InlineData(64, 12.02 / 16)]
    [InlineData(1024, 96.03 / 128)]
    [InlineData(1024, 6.97 / 128)]
    [InlineData(1024, 1004.0 / 4000)]
    public void So_is_a_tone(int taps, double frequency) =>
        Assert.InRange(Left(taps, n => double.SinPi(frequency * n)), double.NegativeInfinity, -60);

    [Theory]
    [InlineData(0, -40)]
    [InlineData(0.03, -24)]
    public void Hum_is_taken_out_even_if_it_is_off_its_reference(double hertz, double decibels)
    {
        double[] reference = [.. Enumerable.Range(0, 21_600).Select(n => double.SinPi(100.0 * n / 360))];
        double[] hum = [.. reference.Select((_, n) => 2 * double.SinPi((2 * (50 + hertz) * n / 360) + 0.3))];
        Assert.InRange(Left(new AutoFilter<float>(16), reference, hum, _line.Coloured(hum.Length, 0.5)), -100, decibels);
    }

    [Theory]
    [InlineData(16, 20_000)]
    [InlineData(64, 40_000)]
    public void A_path_that_turns_steadily_is_followed_about_as_well_as_by_the_best_fixed_step(int taps, int period)
    {
        double[] x = _line.White(40_000), one = new EchoLine(1, taps, taps).Echo(x, 0), other = new EchoLine(2, taps, taps).Echo(x, 0);
        double[] echo = [.. x.Select((_, n) => (one[n] * double.CosPi(2.0 * n / period)) + (other[n] * double.SinPi(2.0 * n / period)))];
        double[] noise = _line.White(x.Length, 0.1);

        double[] steps = [0.02, 0.1, 0.5];
        double best = steps.Min(mu => Left(new NlmsFilter<float>(taps, new() { Mu = mu, Kappa = 0 }), x, echo, noise));

        Assert.InRange(Left(new AutoFilter<float>(taps), x, echo, noise), -100, best + 4);
    }

    [Fact]
    public void Chance_does_not_make_a_still_path_seem_to_move()
    {
        double[] x = _line.White(400_000);
        Assert.InRange(Left(new AutoFilter<float>(16), x, x, _line.White(x.Length, Noise)), -100, -57);
    }

    private static double Left(int taps, Func<int, double> signal)
    {
        double[] x = [.. Enumerable.Range(0, 20_000).Select(signal)], d = [.. new double[20], .. Scaled(x[..^20], 0.5)];
        return Decibels(new AutoFilter<float>(taps).Run(x, d)[^5000..], d[^5000..]);
    }

    /// <summary>How much of the echo is left in the second half, in dB.</summary>
    private static double Left(IAdaptiveFilter<float> filter, double[] input, double[] echo, double[] rest)
    {
        float[] output = new float[input.Length];
        filter.Process(input.To<float>(), Sum(echo, rest).To<float>(), output);
        return Decibels(Sum(output.ToDoubles(), Scaled(rest, -1))[(input.Length / 2)..], echo[(input.Length / 2)..]);
    }
}
