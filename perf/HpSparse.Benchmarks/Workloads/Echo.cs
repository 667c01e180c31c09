namespace HpSparse.Benchmarks.Workloads;

/// <summary>White noise and its echo through a sparse path, with faint noise added.</summary>
internal sealed class Echo<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public const int Taps = 1024;
    public const int Samples = 16_000;

    private const int Delay = 300;
    private const int Reflections = 32;
    private const double NoiseWidth = 0.02;

    public Echo()
    {
        var random = new Random(1);
        double[] path = [.. Enumerable.Range(0, Reflections).Select(tap => (random.NextDouble() - 0.5) * Math.Exp(-tap / 16.0))];
        double[] input = [.. Enumerable.Range(0, Samples).Select(_ => (2 * random.NextDouble()) - 1)];
        Input = Array.ConvertAll(input, T.CreateChecked);
        Desired = new T[Samples];
        for (int now = 0; now < Samples; now++)
        {
            double sum = NoiseWidth * (random.NextDouble() - 0.5);
            for (int tap = 0; tap < Reflections && Delay + tap <= now; tap++)
            {
                sum += path[tap] * input[now - Delay - tap];
            }

            Desired[now] = T.CreateChecked(sum);
        }
    }

    public T[] Input { get; }

    public T[] Desired { get; }

    /// <summary>The error's power over the last quarter, as a multiple of the noise's, which no filter can remove.</summary>
    public static double Excess(double[] errors) =>
        errors.TakeLast(Samples / 4).Average(error => error * error) / (NoiseWidth * NoiseWidth / 12);
}
