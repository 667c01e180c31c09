using HpSparse.Reference;

namespace HpSparse.Benchmarks.Workloads;

/// <summary>Complex tones in white noise, with a solver for their positions.</summary>
internal sealed class ToneProblem<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public const string VehicularName = "A vehicular channel from 64 pilots of 1,024, at 30 dB";

    /// <summary>3GPP's Extended Vehicular A: each path's delay in nanoseconds, and its mean power in decibels.</summary>
    private static readonly (double Delay, double Power)[] Paths =
        [(0, 0), (30, -1.5), (150, -1.4), (310, -3.6), (370, -0.6), (710, -9.1), (1090, -7), (1730, -12), (2510, -16.9)];

    private readonly double[] _positions;
    private readonly double _snr;

    /// <summary>Of each real number.</summary>
    private readonly double _noise;

    private ToneProblem(double[] positions, Tone[] truth, double snr, Random random)
    {
        _positions = positions;
        _snr = snr;
        Truth = truth;
        Reference = new ReferenceTones(positions, isComplex: true);
        double[] clean = Reference.Signal(Frequencies(truth), Amplitudes);
        _noise = Math.Sqrt(clean.Average(value => value * value)) * Math.Pow(10, -snr / 20);
        Samples = Array.ConvertAll(clean, value => value + (_noise * Gaussian(random).Real));
        Y = Array.ConvertAll(Samples, T.CreateChecked);
        Solver = new ToneSolver<T>(positions, isComplex: true, new() { Concurrency = 1 });
    }

    public Tone[] Truth { get; }

    public double[] Samples { get; }

    public T[] Y { get; }

    public ToneSolver<T> Solver { get; }

    public ReferenceTones Reference { get; }

    private double[] Amplitudes => [.. Truth.SelectMany(tone => new[] { tone.Amplitude.Real, tone.Amplitude.Imaginary })];

    /// <summary>Random pilots on carriers 15 kHz apart, with a timing error of up to half a microsecond.</summary>
    public static ToneProblem<T> Vehicular(Random random)
    {
        double[] carriers = Range(1024);
        random.Shuffle(carriers);
        double late = 500 * random.NextDouble();
        Tone[] paths =
            Array.ConvertAll(Paths, path => new Tone(-15e-6 * (path.Delay + late), Math.Pow(10, path.Power / 20) * Gaussian(random)));
        return new(carriers[..64], paths, snr: 30, random);
    }

    /// <summary>Three tones of one size in 64 samples, more than six steps of the resolution apart.</summary>
    public static ToneProblem<T> Separated(double snr, Random random)
    {
        Tone Draw(double place) =>
            new((0.3 * place) - 0.4 + (0.2 * random.NextDouble()), Complex.FromPolarCoordinates(1, Math.Tau * random.NextDouble()));
        return new(Range(64), Array.ConvertAll(Range(3), Draw), snr, random);
    }

    public static double[] Frequencies(Tone[] tones) => [.. tones.Where(tone => tone.Amplitude != 0).Select(tone => tone.Frequency)];

    public ToneProblem<T> Shifted(double by, Random random) =>
        new(_positions, Array.ConvertAll(Truth, tone => tone with { Frequency = tone.Frequency + by }), _snr, random);

    public Tone[] Solve()
    {
        var tones = new Tone[Solver.Capacity];
        Solver.Solve(Y, tones);
        return tones;
    }

    /// <summary>For each true tone, the distance to the nearest of these frequencies, over its Cramér-Rao bound.</summary>
    public IEnumerable<double> ErrorsOverBounds(double[] frequencies) => Truth.Zip(
        Reference.Bounds(Frequencies(Truth), Amplitudes),
        (tone, bound) => frequencies.Min(frequency => Math.Abs(frequency - tone.Frequency)) / (_noise * bound));

    /// <summary>The SNR, at all positions up to a length, of the least-squares fit with these frequencies.</summary>
    public double DecibelsWith(double[] frequencies, int length)
    {
        var everywhere = new ReferenceTones(Range(length), isComplex: true);
        double[] truth = everywhere.Signal(Frequencies(Truth), Amplitudes);
        double[] fit = everywhere.Signal(frequencies, Reference.Amplitudes(Samples, frequencies));
        return 20 * Math.Log10(Plain.Norm(truth) / Plain.Distance(truth, fit));
    }

    private static double[] Range(int count) => [.. Enumerable.Range(0, count).Select(index => (double)index)];

    /// <summary>Each part has a deviation of 1.</summary>
    private static Complex Gaussian(Random random) =>
        Complex.FromPolarCoordinates(Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())), Math.Tau * random.NextDouble());
}
