using HpSparse.Reference;

namespace HpSparse.Tests.Support;

/// <summary>Samples of known tones in white noise, made by the reference.</summary>
internal sealed class Toned
{
    /// <param name="random">Draws the noise.</param>
    /// <param name="positions">Where the samples lie.</param>
    /// <param name="truth">The tones.</param>
    /// <param name="noise">The deviation of each real number.</param>
    /// <param name="level">That of a real signal; null for a complex one.</param>
    public Toned(Random random, double[] positions, Tone[] truth, double noise, double? level = null)
    {
        (Positions, Truth, Level) = (positions, truth, level);
        Y = Array.ConvertAll(At(positions, truth, level), value => value + (noise * random.Gaussian()));
    }

    public double[] Positions { get; }

    public Tone[] Truth { get; }

    public double? Level { get; }

    public double[] Y { get; }

    public bool IsComplex => Level is null;

    public ReferenceTones Reference => new(Positions, IsComplex);

    public static double[] Range(int count, double start = 0, double step = 1) =>
        [.. Enumerable.Range(0, count).Select(index => start + (index * step))];

    /// <summary>So many of the whole numbers below a length, in no order.</summary>
    public static double[] Scattered(Random random, int count, int length)
    {
        double[] all = Range(length);
        random.Shuffle(all);
        return all[..count];
    }

    public static double[] Uneven(Random random, int count, double span) => Array.ConvertAll(Range(count), _ => span * random.NextDouble());

    /// <summary>Tones of size 1, with random phases.</summary>
    public static Tone[] Unit(Random random, params double[] frequencies) =>
        Array.ConvertAll(frequencies, frequency => new Tone(frequency, Complex.FromPolarCoordinates(1, Math.Tau * random.NextDouble())));

    /// <summary>Nine paths of falling power on 64 carriers of 1,024. Two pairs are closer than the resolution.</summary>
    public static Toned Channel(Random random, double noise)
    {
        double late = random.NextDouble();
        double[] delays = [0, 0.5, 2.3, 4.8, 5.7, 10.9, 16.7, 26.6, 38.6];
        Tone Path(double delay) => new(-(delay + late) / 1024, Math.Exp(-delay / 20) * new Complex(random.Gaussian(), random.Gaussian()));
        return new(random, Scattered(random, 64, 1024), Array.ConvertAll(delays, Path), noise);
    }

    public static double[] Frequencies(Tone[] tones) => Array.ConvertAll(tones, tone => tone.Frequency);

    public static double[] Amplitudes(Tone[] tones, double? level) =>
        [.. tones.SelectMany(tone => new[] { tone.Amplitude.Real, tone.Amplitude.Imaginary }), .. Present(level)];

    public static double[] At(double[] positions, Tone[] tones, double? level = null) => tones is [] && level is null
        ? new double[2 * positions.Length]
        : new ReferenceTones(positions, level is null).Signal(Frequencies(tones), Amplitudes(tones, level));

    public ToneSolver<T> Prepare<T>(ToneOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> => new(Positions, IsComplex, (options ?? new()) with { Concurrency = 1 });

    public (SolveResult Result, Tone[] Tones) Solve(ToneOptions? options = null, Tone[]? start = null) => Solve<double>(options, start);

    /// <summary>The result, and the tones that it counts.</summary>
    public (SolveResult Result, Tone[] Tones) Solve<T>(ToneOptions? options = null, Tone[]? start = null)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ToneSolver<T> solver = Prepare<T>(options);
        var tones = new Tone[solver.Capacity];
        start?.CopyTo(tones, 0);
        SolveResult result = solver.Solve(Y.To<T>(), tones, new() { WarmStart = start is not null });
        return (result, tones[..(result.SupportSize ?? 0)]);
    }

    /// <summary>The relative error of some tones' sum, from the first position to the last.</summary>
    public double ErrorOf(Tone[] tones)
    {
        double[] across = Range(128, Positions.Min(), (Positions.Max() - Positions.Min()) / 127), truth = At(across, Truth, Level * 0);
        return Plain.Distance(At(across, tones, Level * 0), truth) / Plain.Norm(truth);
    }

    /// <summary>Whether these are the true tones and no others, each within a distance.</summary>
    public bool IsFound(Tone[] tones, double distance) => tones.Length == Truth.Length
        && Frequencies(tones).Order().Zip(Frequencies(Truth).Order()).All(pair => Math.Abs(pair.First - pair.Second) <= distance);

    private static double[] Present(double? value) => value is { } given ? [given] : [];
}
