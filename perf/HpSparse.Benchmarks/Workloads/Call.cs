using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace HpSparse.Benchmarks.Workloads;

/// <summary>The voices and the room of the example call, and what is needed to make other calls of them.</summary>
internal static class Call
{
    public const int Rate = 8000;

    private const int HeaderBytes = 44;

    public static double[] Far { get; } = Voice("far.wav");

    public static double[] Near { get; } = Voice("near.wav");

    public static double[] Room { get; } = [.. File.ReadLines(Repository.Find("docs/examples/call/room.csv")).Select(double.Parse)];

    public static double[] AtUnitPower(double[] signal) => Scaled(signal, Math.Sqrt(signal.Length) / TensorPrimitives.Norm<double>(signal));

    public static double[] Scaled(double[] signal, double factor) => Array.ConvertAll(signal, sample => sample * factor);

    public static double[] Sum(double[] first, double[] second) => [.. first.Zip(second, (a, b) => a + b)];

    public static double[] Noise(Random random, int length, double level) =>
    [
        .. from _ in Enumerable.Range(0, length)
           select level * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble()),
    ];

    /// <summary>What comes back when a signal goes down a path.</summary>
    public static double[] Through(double[] signal, double[] path)
    {
        double[] echo = new double[signal.Length];
        for (int delay = 0; delay < Math.Min(path.Length, signal.Length); delay++)
        {
            if (path[delay] != 0)
            {
                TensorPrimitives.MultiplyAdd(signal.AsSpan(..^delay), path[delay], echo.AsSpan(delay), echo.AsSpan(delay));
            }
        }

        return echo;
    }

    /// <summary>A signal as a converter plays it whose clock is fast by so many parts per million: by a sinc under a Hann window.</summary>
    public static double[] Drifted(double[] signal, double ppm)
    {
        const int Reach = 16;
        double At(double time) =>
            Enumerable.Range((int)time - Reach + 1, 2 * Reach).Sum(n => signal.ElementAtOrDefault(n) * Pulse(time - n));
        double Pulse(double time) => time == 0 ? 1 : double.SinPi(time) / (Math.PI * time) * (1 + double.CosPi(time / Reach)) / 2;
        return [.. signal.Select((_, n) => At(n * (1 + (ppm * 1e-6))))];
    }

    /// <summary>A model at a delay, among so many taps, with unit energy.</summary>
    public static double[] Path(double[] model, int delay, int taps) =>
        Scaled([.. new double[delay], .. model, .. new double[taps - delay - model.Length]], 1 / TensorPrimitives.Norm<double>(model));

    /// <summary>An echo path model of ITU-T G.168, such as "d2", from the header in which spandsp lists them.</summary>
    public static double[] LineModel(string name)
    {
        const string Header = "/usr/include/spandsp/g168models.h";
        string text = File.Exists(Header)
            ? File.ReadAllText(Header)
            : throw new BenchmarkException($"The paths of G.168 are read from {Header}. On Debian, install libspandsp-dev.");
        return [.. text.Split($"line_model_{name}_coeffs")[1].Split('{', '}')[1].Split(',').Select(double.Parse)];
    }

    private static double[] Voice(string name)
    {
        byte[] file = File.ReadAllBytes(Repository.Find("docs/examples/call", name));
        return AtUnitPower([.. MemoryMarshal.Cast<byte, short>(file.AsSpan(HeaderBytes))]);
    }
}
