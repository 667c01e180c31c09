using System.Numerics.Tensors;
using HpSparse.Kernels;

namespace HpSparse.Solvers.Imaging;

/// <summary>Measurements that a loop does not see at first. How well it predicts them steers it, and estimates its error.</summary>
/// <param name="Rows">Which they are.</param>
/// <param name="Unseen">How many entries like them were never measured; null if their misses say nothing of the error.</param>
/// <param name="Coils">How many times each point is measured.</param>
/// <param name="Redundancy">How many measurements share the noise of an entry, where there are more of them than unknowns.</param>
internal sealed record Holdout(int[] Rows, double? Unseen, int Coils = 1, double Redundancy = 1)
{
    /// <summary>One in so many is held out; of few measurements up to one in <see cref="Fewest"/>, to reach <see cref="Enough"/>.</summary>
    private const int Usual = 64, Fewest = 8, Enough = 256;

    /// <param name="a">The operator.</param>
    /// <param name="width">The length of a row of the signal.</param>
    public static Holdout Of<T>(SensingOperator<T> a, int width)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var random = new Random(1);
        int parts = a.Layout.MeasurementParts, measurements = a.Rows / parts;
        if (a.Pattern is { } pattern && pattern.Points.Length < pattern.Count)
        {
            int samples = pattern.Points.Length;
            IEnumerable<int> held = new GapMap(pattern, width).Imitate(Wanted(samples), random);
            int[] all =
                [.. Enumerable.Range(0, measurements / samples).SelectMany(coil => held.Select(sample => (coil * samples) + sample))];
            return new(Entries(all, parts), (double)(pattern.Count - samples) * a.Rows / samples, measurements / samples);
        }

        HashSet<int> chosen = [];
        while (chosen.Count < Wanted(measurements))
        {
            chosen.Add(random.Next(measurements));
        }

        return new(Entries(chosen, parts), Math.Max(0, a.Columns - a.Rows), Redundancy: Math.Max(1, (double)a.Rows / a.Columns));
    }

    /// <summary>The squared error of one entry that such misses show.</summary>
    public double Variance<T>(ReadOnlySpan<T> misses)
        where T : unmanaged, IFloatingPointIeee754<T> => Coils * Vectors<T>.Energy(misses) / misses.Length;

    /// <summary>
    /// The variance of the noise in one entry, or more. A signal is easy to predict in most places, so the median miss is mostly noise.
    /// </summary>
    public double MostNoise<T>(ReadOnlySpan<T> misses, Span<T> spare)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        const double MedianOfNormal = 0.6745;
        Span<T> sizes = spare[..Math.Min(misses.Length, spare.Length)];
        TensorPrimitives.Abs(misses[..sizes.Length], sizes);
        sizes.Sort();
        return sizes.IsEmpty ? 0 : Coils * Math.Pow(Real<T>.ToDouble(sizes[sizes.Length / 2]) / MedianOfNormal, 2) / Redundancy;
    }

    private static int Wanted(int measurements) => Math.Max(measurements / Usual, Math.Min(measurements / Fewest, Enough));

    private static int[] Entries(IEnumerable<int> measurements, int parts) =>
        [.. measurements.Order().SelectMany(measurement => Enumerable.Range(measurement * parts, parts))];
}
