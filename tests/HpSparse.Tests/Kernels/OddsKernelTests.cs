using HpSparse.Kernels;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Kernels;

/// <summary>The sampler's sweeps.</summary>
public sealed class OddsKernelTests
{
    [Fact]
    public void Weigh_gives_the_gain_and_the_volume_over_many_decades() => KernelBench<double>.AtEveryLength(bench =>
    {
        double[] room = [.. bench.Draw().Select(value => Math.CopySign(Math.Pow(10, 4 * value), value + 1))], squares = bench.Draw();
        double[] spreads = Array.ConvertAll(room, left => 1 + (300 * Math.Max(0, left)));
        Span<double> gains = bench.Place(squares), volumes = bench.Place(bench.Draw());

        OddsKernel.Weigh(bench.Place(room), 300, gains, volumes);

        Expect.Close<double>([.. squares.Zip(spreads, (square, spread) => 300 * square / spread)], gains, 1e-12);
        Expect.Close<double>(Array.ConvertAll(spreads, Math.Log), volumes, 1e-7);
    });

    [Fact]
    public void LogsOfRest_keeps_the_digits_of_small_gains_and_its_floor() => KernelBench<double>.AtEveryLength(bench =>
    {
        double[] gains = [.. bench.Draw().Select(value => Math.Pow(10, (2 * value) - 2))];
        Span<double> logs = bench.Place(bench.Draw());

        OddsKernel.LogsOfRest(bench.Place(gains), misfit: 2, floor: 1e-9, scale: -50, logs);

        double[] ratios = [.. gains.Zip(logs.ToArray(), (gain, log) => log / (-50 * Math.Log(Math.Max(1e-9, 1 - (gain / 2)))))];
        Assert.All(ratios, ratio => Expect.Close(1, ratio, 1e-5));
    });

    [Fact]
    public void AddPriors_takes_the_prior_of_each_sign() => KernelBench<double>.AtEveryLength(bench =>
    {
        double[] volumes = bench.Draw(), pulls = bench.Draw(), start = bench.Draw();
        Span<double> logs = bench.Place(start);

        OddsKernel.AddPriors(bench.Place(volumes), -0.5, bench.Place(pulls), 3, -7, logs);

        Expect.Close<double>([.. start.Select((log, i) => log - (volumes[i] / 2) + (pulls[i] > 0 ? 3 : -7))], logs, 1e-14);
    });

    [Fact]
    public void Odds_are_taken_against_the_peak_and_drawn_in_proportion() => KernelBench<double>.AtEveryLength(bench =>
    {
        double[] logs = [.. bench.Draw().Select(value => value - 1e6)];
        Span<double> odds = bench.Place(bench.Draw());

        (double peak, double sum) = OddsKernel.Exponentiate(bench.Place(logs), odds);

        Assert.Equal(logs.DefaultIfEmpty(double.MinValue).Max(), peak);
        Expect.Close<double>([.. logs.Select(log => Math.Exp(log - peak))], odds, 1e-4);
        Expect.Close(odds.ToArray().Sum(), sum, bench.SumTolerance);
        Assert.Equal(odds.Length - 1, OddsKernel.Locate(odds, 2 * sum));
        for (int place = 0; place < odds.Length; place += 5)
        {
            Assert.Equal(place, OddsKernel.Locate(odds, odds[..place].ToArray().Sum() + (odds[place] / 2)));
        }
    });
}
