using System.Numerics.Tensors;
using HpSparse.Reference;
using HpSparse.Tests.Support;

namespace HpSparse.Tests.Filters;

/// <summary>A seeded echo path of unit energy, and signals to send down it.</summary>
internal sealed class EchoLine
{
    /// <summary>30 dB below the echo of an input of unit power.</summary>
    public const double Noise = 0.0316;

    private const int Reach = 12, Phases = 4096;

    /// <summary>A sinc under a Hann window's square, for each fraction of a sample.</summary>
    private static readonly Lazy<double[][]> Converter = new(() => Plain.Build(Phases, 2 * Reach, (phase, i) =>
    {
        double time = i + 1 - Reach - ((double)phase / Phases);
        return time == 0 ? 1 : double.SinPi(time) / (Math.PI * time) * Math.Pow(double.CosPi(time / (2 * Reach)), 4);
    }));

    private readonly Random _random;

    /// <summary>Creates a path whose nonzero <paramref name="taps"/> lie together, at a random delay.</summary>
    public EchoLine(int seed, int length = 256, int taps = 16)
    {
        _random = new Random(seed);
        Path = new double[length];
        _random.Gaussians(taps).CopyTo(Path, _random.Next(length - taps + 1));
        TensorPrimitives.Divide(Path, TensorPrimitives.Norm<double>(Path), Path);
    }

    public double[] Path { get; }

    public static double[] Scaled(double[] signal, double factor) => Array.ConvertAll(signal, value => value * factor);

    public static double[] Raised(double[] signal, double offset) => Array.ConvertAll(signal, value => value + offset);

    public static double[] Sum(double[] first, double[] second) => [.. first.Zip(second, (a, b) => a + b)];

    public static double Decibels(double[] part, double[] whole) =>
        20 * Math.Log10(TensorPrimitives.Norm<double>(part) / TensorPrimitives.Norm<double>(whole));

    public static double[] Drifted(double[] signal, double ppm) => Resampled(signal, n => n * ppm * 1e-6);

    /// <summary>The signal read so many samples ahead at each time, through a converter whose top fifth aliases.</summary>
    public static double[] Resampled(double[] signal, Func<int, double> lead)
    {
        double[] padded = [.. new double[2 * Reach], .. signal, .. new double[2 * Reach]], result = new double[signal.Length];
        for (int n = 0; n < result.Length; n++)
        {
            (long whole, long phase) = Math.DivRem((long)Math.Round((n + lead(n) + Reach) * Phases), Phases);
            result[n] = whole >= 0 && phase >= 0 && whole < signal.Length + (2 * Reach)
                ? TensorPrimitives.Dot(padded.AsSpan((int)whole + 1, 2 * Reach), Converter.Value[phase])
                : 0;
        }

        return result;
    }

    public double[] White(int count, double level = 1) => _random.Gaussians(count, level);

    /// <summary>Low-pass noise whose spectrum spans 26 dB.</summary>
    public double[] Coloured(int count, double level = 1)
    {
        double state = 0;
        return Array.ConvertAll(White(count, level), value => state = (0.9 * state) + (0.436 * value));
    }

    /// <summary>Syllables of resonant noise, each with its own pitch and loudness, and a quarter of them nearly silent.</summary>
    public double[] SpeechLike(int count)
    {
        var signal = new List<double>();
        double last = 0, beforeLast = 0;
        while (signal.Count < count)
        {
            int length = _random.Next(800, 3200);
            double feedback = 1.8 * Math.Cos(0.15 + (0.8 * _random.NextDouble()));
            double level = _random.Next(4) == 0 ? 1e-3 : Math.Pow(10, -_random.NextDouble());
            for (int n = 0; n < length; n++)
            {
                (last, beforeLast) = (_random.Gaussian() + (feedback * last) - (0.81 * beforeLast), last);
                signal.Add(last * level * (Math.Sin(Math.PI * n / length) + 0.01));
            }
        }

        return [.. signal.Take(count)];
    }

    /// <summary>What comes back when <paramref name="input"/> goes down a line that was silent before.</summary>
    public double[] Echo(double[] input, double noise = Noise, double gain = 1)
    {
        double[] echo = White(input.Length, noise);
        for (int delay = 0; delay < Math.Min(Path.Length, input.Length); delay++)
        {
            if (Path[delay] != 0)
            {
                TensorPrimitives.MultiplyAdd(input.AsSpan(..^delay), gain * Path[delay], echo.AsSpan(delay), echo.AsSpan(delay));
            }
        }

        return echo;
    }

    /// <summary>‖w − h‖²/‖h‖² in dB.</summary>
    public double Misalignment<T>(ReadOnlySpan<T> weights, double gain = 1)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        20 * Math.Log10(TensorPrimitives.Distance<double>(Scaled(weights.ToArray().ToDoubles(), 1 / gain), Path));

    public double Misalignment<T>(AdaptiveFilter<T> filter, double gain = 1)
        where T : unmanaged, IFloatingPointIeee754<T> => Misalignment(filter.Weights, gain);

    public void ExpectLearned<T>(AdaptiveFilter<T> filter, double decibels, double gain = 1)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double misalignment = Misalignment(filter, gain);
        Assert.True(misalignment <= decibels, $"The misalignment is {misalignment:F1} dB; it must be at most {decibels:F1} dB.");
    }
}

internal static class AdaptiveFilterExtensions
{
    /// <summary>Processes a block and returns its errors, which must all be finite.</summary>
    public static T[] Run<T>(this AdaptiveFilter<T> filter, double[] input, double[] desired)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var errors = new T[input.Length];
        filter.Process(input.To<T>(), desired.To<T>(), errors);
        Assert.True(errors.All(T.IsFinite), "An error is not finite.");
        return errors;
    }

    public static double[] Run<T>(this AutoFilter<T> filter, double[] input, double[] desired)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var errors = new T[input.Length];
        filter.Process(input.To<T>(), desired.To<T>(), errors);
        Assert.True(errors.All(T.IsFinite), "An error is not finite.");
        return errors.ToDoubles();
    }
}
