using System.Numerics.Tensors;
using HpSparse.Benchmarks.Workloads;

namespace HpSparse.Benchmarks.Survey;

/// <summary>How closely each filter identifies a path from noise.</summary>
internal static class MisalignmentTable
{
    private const int Seeds = 10, Usual = 40_000;

    private static readonly Contender[] Contenders =
    [
        Contender.Of("Plain NLMS", taps => new NlmsFilter<float>(taps, new() { Mu = 0.5, Beta = 0.01 * taps, Kappa = 0 })),
        Contender.Auto,
        Contender.Nlms,
        Contender.Of("`LmsFilter`", taps => new LmsFilter<float>(taps)),
        Contender.Of("`EfwLmsFilter`", taps => new EfwLmsFilter<float>(taps)),
    ];

    public static IEnumerable<string> Lines()
    {
        double[] d5 = Call.Path(Call.LineModel("d5"), 300, 1024);
        var usual = new Case(Call.Path(Call.LineModel("d2"), 300, 1024));
        return
        [
            $"| Case | {string.Join(" | ", Contenders.Select(contender => contender.Name))} |",
            $"|---|{string.Concat(Contenders.Select(_ => "--:|"))}",
            Row("D.2", usual),
            Row("D.2, after only 8,000 samples", usual with { Samples = 8000 }),
            Row("D.5 (128 taps)", new(d5)),
            Row("16 scattered taps", new(Scattered(16, 1024))),
            Row("All 1,024 taps Gaussian", new(Scattered(1024, 1024))),
            Row("0 dB SNR", usual with { Noise = _ => 1 }),
            Row("D.5, 60 dB SNR", new(d5) { Noise = _ => 1e-3 }),
            Row("3 of 16 taps, 4,000 samples", new(Scattered(3, 16)) { Samples = 4000 }),
            Row("D.5 in 4,096 taps, 100,000 samples", new(Call.Path(d5, 0, 4096)) { Samples = 100_000 }),
            Row("Preceded by 20,000 samples, the input 80 dB down", usual with { Samples = 60_000, Level = n => n < 20_000 ? 1e-4 : 1 }),
            Row("Followed by 16,000 such samples", usual with { Samples = 56_000, Level = n => n < Usual ? 1 : 1e-4 }),
            Row("Followed by 20,000 samples at 0 dB SNR", usual with { Samples = 60_000, Noise = n => n < Usual ? usual.Noise(n) : 1 }),
            Row("8,000 samples after a change to D.5", usual with { Samples = Usual + 8000, LaterPath = d5 }),
            Row("Low-pass input (one pole at 0.9), 80,000 samples", usual with { Samples = 80_000, Pole = 0.9 }),
        ];
    }

    private static double[] Scattered(int count, int taps)
    {
        var random = new Random(1);
        double[] path = [.. Call.Noise(random, count, 1), .. new double[taps - count]];
        random.Shuffle(path);
        return Call.Path(path, 0, taps);
    }

    private static string Row(string name, Case setting)
    {
        (double[] Input, double[] Desired)[] runs = [.. Enumerable.Range(1, Seeds).Select(setting.Draw)];
        IEnumerable<double> means = Contenders.AsParallel().AsOrdered().Select(contender => runs.Average(run =>
        {
            double[] weights = contender.Run(setting.Path.Length, run.Input, run.Desired).Weights;
            return 20 * Math.Log10(TensorPrimitives.Distance<double>(weights, setting.LaterPath ?? setting.Path));
        }));
        return $"| {name} | {string.Join(" | ", means.Select(mean => $"{mean:F1}".Replace('-', '−')))} |";
    }

    private sealed record Case(double[] Path)
    {
        public int Samples { get; init; } = Usual;

        public Func<int, double> Level { get; init; } = _ => 1;

        public Func<int, double> Noise { get; init; } = _ => 0.0316;

        public double Pole { get; init; }

        /// <summary>The path after the usual number of samples.</summary>
        public double[]? LaterPath { get; init; }

        public (double[] Input, double[] Desired) Draw(int seed)
        {
            var random = new Random(seed);
            double state = 0;
            double[] input = [.. Call.Noise(random, Samples, Math.Sqrt(1 - (Pole * Pole))).Select(Next)];
            double[] echo = Call.Through(input, Path);
            echo = LaterPath is null ? echo : [.. echo[..Usual], .. Call.Through(input, LaterPath)[Usual..]];
            return (input, Call.Sum(echo, [.. Call.Noise(random, Samples, 1).Select((noise, n) => noise * Noise(n))]));

            double Next(double innovation, int n) => Level(n) * (state = (Pole * state) + innovation);
        }
    }
}
