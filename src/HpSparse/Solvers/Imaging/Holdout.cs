using HpSparse.Kernels;

namespace HpSparse.Solvers.Imaging;

/// <summary>Measurements that a loop does not see at first. How well it predicts them steers it, and estimates its error.</summary>
/// <param name="Rows">Which they are.</param>
/// <param name="Coils">How many times each point is measured.</param>
internal sealed record Holdout(int[] Rows, int Coils = 1)
{
    /// <summary>One in so many is held out; of few measurements up to one in <see cref="Fewest"/>, to reach <see cref="Enough"/>.</summary>
    private const int Usual = 64, Fewest = 8, Enough = 256;

    /// <summary>
    /// Where a picture's rows overlap, so many in a row are held out together. The other views fix a lone ray, however wrong the picture.
    /// </summary>
    private const int Run = 8;

    /// <param name="a">The operator.</param>
    /// <param name="form">The signal's.</param>
    public static Holdout Of<T>(SensingOperator<T> a, SignalForm form)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var random = new Random(1);
        int parts = a.Layout.MeasurementParts, measurements = a.Rows / parts;
        if (a.Pattern is { } pattern && pattern.Points.Length < pattern.Count)
        {
            int samples = pattern.Points.Length;
            IEnumerable<int> held = new GapMap(pattern, form.Width).Imitate(Wanted(samples), random);
            int[] all =
                [.. Enumerable.Range(0, measurements / samples).SelectMany(coil => held.Select(sample => (coil * samples) + sample))];
            return new(Entries(all, parts), measurements / samples);
        }

        HashSet<int> chosen = [];
        int run = form.IsPicture && !a.TakesUnitSteps ? Math.Clamp(Wanted(measurements) / (Enough / Run), 1, Run) : 1;
        while (chosen.Count < Wanted(measurements))
        {
            chosen.UnionWith(Enumerable.Range(random.Next(measurements - run + 1), run));
        }

        return new(Entries(chosen, parts));
    }

    /// <summary>The squared error of one entry that such misses show.</summary>
    public double Variance<T>(ReadOnlySpan<T> misses)
        where T : unmanaged, IFloatingPointIeee754<T> => Coils * Vectors<T>.Energy(misses) / misses.Length;

    private static int Wanted(int measurements) => Math.Max(measurements / Usual, Math.Min(measurements / Fewest, Enough));

    private static int[] Entries(IEnumerable<int> measurements, int parts) =>
        [.. measurements.Order().SelectMany(measurement => Enumerable.Range(measurement * parts, parts))];
}
